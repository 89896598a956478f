main :: IO ()
main = do
  print [0.0, -0.0, 1.0e-2, 0.1, 1, 12.5, 9999999, 1.0e7 :: Double]
  print [0 / 0, 1 / 0, -1 / 0 :: Double]
  print (Just (-0.0 :: Double), Just (-1.5 :: Double), Just (0 / 0 :: Double))
  print (0.1 + 0.2 :: Double, 1 / 3 :: Double)
