{-# LANGUAGE ExistentialQuantification #-}
data Shown = forall a. Show a => Shown a

main = let Shown x = Shown 'a' in print x
