{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class Holds c e | c -> e where first :: c -> e
instance Holds [a] a
instance Holds [Int] Bool
main = return ()
