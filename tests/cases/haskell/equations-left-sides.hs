infixr 4 +++

(f `after` g) x = f (g x)
(curried a) b = a - b
[] +++ ys = ys
x : xs +++ ys = x : (xs +++ ys)
(<&>) a b = a ++ b
(first, second) = (1, 'b')
one : two : _ = [1 ..]
[single] = "s"
whole@(Just part) = Just 3
_ = undefined

main = do
  print ((succ `after` negate) 1, curried 3 1, "a" +++ "b" <&> "c")
  print (first, second, one, two, single, whole, part)
