-- The limit is half a step beyond the last value.
main :: IO ()
main = do
  print [0.1, 0.2 .. 0.5 :: Double]
  print ([1.0 .. 3.5] :: [Double], [3, 2.5 .. 1.8] :: [Float])
  print [1 / 2 .. 2 :: Rational]
  print (succ 1.5 :: Double, fromEnum (-3.7 :: Double))
