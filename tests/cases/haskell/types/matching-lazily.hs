swap ~(a, b) = (b, a)

(evens, odds) = (0 : map succ odds, map succ evens)

main = do
  putStrLn (swap undefined `seq` "not matched")
  print (take 4 evens, take 4 odds)
  let Just unused = Nothing :: Maybe Int
      whole@(first : _) = "abc"
      (p, q) | first == 'b' = (0, 0) | otherwise = (q + 1, 1)
  print (whole, first, p)
  print [() | ~(Just _) <- [Nothing, Just 1]]
  -- One variable is enough to match the whole pattern.
  let (x, [_]) = (1, "ab")
  print x
