main = do
  let (a, b) = (1, 2)
  print ((a + b +) 3, (a * b +) 3, (+ a * b) 3, (a - b -) 3)
  print ((: 2 : []) 1, (++ "b" ++ "c") "a")
  print ((`div` 2) 9, (9 `div`) 2, (subtract 1) 5, (-) 5 1, (- 1 +) 5)
  print (map ($ 2) [(2 ^), (^ 3), (\x -> x + 1)], (== -1) (-1))
  print ((. succ) (* 2) 1, (+ if a > b then 1 else 2) 1)
