-- The four divisions at every pair of signs.
table :: (Integral a, Show a) => a -> a -> IO ()
table n d =
  mapM_ print [(quot x y, rem x y, div x y, mod x y, quotRem x y, divMod x y) | x <- [n, -n], y <- [d, -d]]

main :: IO ()
main = do
  table (7 :: Int) 2
  table (6 :: Int) 1
  table (10 ^ 20 + 3 :: Integer) 7
  print (rem minBound (-1 :: Int), mod minBound (-1 :: Int))
