{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class Holds c e | c -> e where first :: c -> e
instance Holds [a] a where first = head
main = print (first "abc" :: Bool)
