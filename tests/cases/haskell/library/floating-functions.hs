main :: IO ()
main = do
  print [f 0.5 | f <- [exp, log, sqrt, sin, cos, atan, tanh :: Double -> Double]]
  print (2 ** 0.5 :: Double, logBase 2 1024 :: Double)
  print [signum (atan2 y x) * fromIntegral (round (abs (atan2 y x) * 4 / pi)) | y <- [-1, -0.0, 0, 1], x <- [-1, -0.0, 0, 1 :: Double]]
