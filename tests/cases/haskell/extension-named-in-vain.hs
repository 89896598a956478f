{-# LANGUAGE DataKinds, DeriveGeneric, GADTs, QuasiQuotes, TemplateHaskell, TypeFamilies #-}
-- An extension that is named and not used does no harm.
main :: IO ()
main = print [x | x <- "kept"]
