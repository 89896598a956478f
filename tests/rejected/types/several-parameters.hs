{-# LANGUAGE Haskell2010 #-}
class Convert a b where convert :: a -> b
main = return ()
