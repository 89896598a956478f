{-# LANGUAGE ExistentialQuantification #-}
data Shown = forall a. Show a => Shown a

open (Shown x) = x

main = return ()
