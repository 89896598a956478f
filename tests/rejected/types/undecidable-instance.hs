{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies #-}
class C a
instance Show a => C a
main = return ()
