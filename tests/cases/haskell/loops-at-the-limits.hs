-- Counters that step over the largest and the least integers that fit a word, and loops that keep
-- doubles in registers while they allocate.
up, down, leap :: Int -> Integer -> [Integer]
up 0 _ = []
up n x = x : up (n - 1) (x + 1)
down 0 _ = []
down n x = x : down (n - 1) (x - 1)
leap 0 _ = []
leap n x = x + (-1152921504606846976) : x - (-1152921504606846976) : leap (n - 1) (x + 1)

spiral :: Int -> Double -> Double -> [Int] -> (Double, Double, Int)
spiral n x y seen
  | n == 0 || x + y > 1e300 = (x, y, length seen)
  | otherwise = spiral (n - 1) (y * 0.5) (if even n then x + y else x - 1) (n : seen)

main :: IO ()
main = do
  print (up 4 (2 ^ 60 - 2))
  print (down 4 (1 - 2 ^ 60))
  print (leap 3 (-1))
  print (spiral 40 1 2 [])
  print (spiral 3 (0 / 0) (-0) [])
