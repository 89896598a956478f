type Pair a = (a, a)
newtype Wrap f = Wrap (f Int)

value :: Wrap Pair
value = Wrap (1, 2)

main = return ()
