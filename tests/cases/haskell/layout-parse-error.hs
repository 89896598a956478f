-- Each of these blocks is closed by a token that cannot belong to it.
main = do
  print (let a = 1; b = 2 in a + b)
  print [x + y | x <- [1, 2], let y = x * 10, y > 10]
  print (case Just 1 of Just n -> n; Nothing -> 0, 'x')
  print [case n of 0 -> "zero"; _ -> "more" | n <- [0, 1]]
  print (if case 1 of 1 -> True then 'y' else 'n')
  print (case case 1 of n -> n + 1 of m -> m * 2)
  print R {field = let z = 5 in case z of w -> w}
  print (let in 7, let {} in 8, let a = let b = 9 in b in a)

data R = R {field :: Int} deriving Show
