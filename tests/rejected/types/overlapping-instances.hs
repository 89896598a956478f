{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class C a where c :: a -> Int
instance C (Bool, a)
instance C (a, Bool)
main = print (c (True, True))
