-- Only `countdown` has the counter in its type, so in `restart` it is defaulted.
countdown n label
  | n > 0 = show n : countdown (n - 1) label
  | otherwise = restart label

restart [] = []
restart (_ : rest) = countdown 2 rest

main = print (countdown (1.5 :: Double) "ab", restart [()])
