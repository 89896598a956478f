-- The lowest Int over -1 has no quotient.
main :: IO ()
main = do
  print (minBound `quot` (1 :: Int))
  print (minBound `quot` (-1 :: Int))
