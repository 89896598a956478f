-- A variable that a pattern binds may have a signature.
low, high :: Double
(low, high) = (1, 2)

main = print (low, high, quotient, rest)
  where
    quotient :: Int
    (quotient, rest) = 17 `divMod` 5
