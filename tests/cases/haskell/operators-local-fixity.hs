-- A fixity belongs to a binding, so a new binding of the name does not inherit it.
main = do
  print (let a - b = subtract b a; infixr 0 - in 10 - 3 - 2)
  print (let a + b = a * 10 ^ b in 2 + 1 * 3)
  print ((\(+) -> 1 + 2 * 3) (\a b -> a - b))
  print (10 % 3 % 2)
  where
    infixr 5 %
    (%) = (-)
