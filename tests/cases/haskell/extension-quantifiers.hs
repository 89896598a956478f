{-# LANGUAGE ExistentialQuantification, RankNTypes #-}
data Shown = forall a. Show a => Shown a | forall a. Eq a => a :=: a

describe (Shown it) = show it
describe (a :=: b) = show (a == b)

both :: (forall a. [a] -> [a]) -> ([Int], String) -> ([Int], String)
both f (xs, ys) = (f xs, f ys)

main = print (map describe [Shown 1, Shown "s", 'a' :=: 'b'], both reverse ([1, 2], "ab"))
