{-# LANGUAGE FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}
class Times a b c | a b -> c where times :: a -> b -> c
instance Times a b c => Times a [b] [c]
f b x y = if b then times x [y] else y
main = return ()
