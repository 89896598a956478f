{-# LANGUAGE Haskell2010 #-}
class Pretty a where pretty :: a -> String
instance Pretty (Maybe Int) where pretty = show

main = return ()
