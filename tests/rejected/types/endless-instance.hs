{-# LANGUAGE FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}
class C a where c :: a -> Int
instance C [(a, a)] => C [a]
main = print (c "x")
