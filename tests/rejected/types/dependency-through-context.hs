{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class Holds c e | c -> e where first :: c -> e
instance Holds c e => Holds (Maybe c) e
main = return ()
