-- Float rounds at every step.
main :: IO ()
main = do
  print (0.1 + 0.2 :: Float, 1 / 3 :: Float, pi :: Float, sqrt 2 :: Float)
  print (16777216 + 1 :: Float, 3.0e38 * 10 :: Float, 1.0e-45 :: Float)
  print (realToFrac (0.1 :: Float) :: Double, realToFrac (0.1 :: Double) :: Float)
  print (fromRational (16777217 + 1 / 2 ^ 60) :: Float)
