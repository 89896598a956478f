main = do
  print (-7 / 2, (-7 / 2), -7 `div` 2, (-7) `div` 2, -7 `mod` 2)
  print (-2 ^ 2, - 1 + 2, -1 - 1, 3 -1, negate 1 == -1, -1 : [-2])
  print (let negate = id in -1)
  print (map sign [-1, 0, 1], half (-0.5), first [-3, -4])
  where
    sign (-1) = "minus"
    sign n = case n of { -0 -> "zero"; _ -> "plus" }
    half (-0.5) = True
    first (-3 : -4 : _) = True
