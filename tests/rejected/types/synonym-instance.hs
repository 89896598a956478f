{-# LANGUAGE Haskell2010 #-}
class Pretty a where pretty :: a -> String
instance Pretty String where pretty = id

main = return ()
