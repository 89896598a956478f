{-# LANGUAGE ExistentialQuantification #-}
data Counter = forall s. Counter { state :: s, total :: s -> Int }

mix a b = total a (state b)

main = return ()
