main = do
  print ((fromIntegral :: Int -> Double) 3)
  print ((3 :: Num a => a) + (0.5 :: Float))
  print ((id :: a -> a) 'x', (show :: Show a => a -> String) ())
  print (minBound :: Bool, read "[1, 2]" :: [Double])
