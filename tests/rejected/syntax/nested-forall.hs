{-# LANGUAGE Haskell2010, ScopedTypeVariables #-}
f :: (forall a. a -> a) -> Int
f g = g 1
main = print (f id)
