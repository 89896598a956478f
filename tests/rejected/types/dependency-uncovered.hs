{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class Holds c e | c -> e where first :: c -> e
instance Holds Int [a]
main = return ()
