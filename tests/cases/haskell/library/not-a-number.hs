main :: IO ()
main = do
  let nan = 0 / 0 :: Double
  print (nan == nan, nan /= nan, nan < 1, nan > 1, nan >= nan, compare nan 1)
  print (max nan 1, max 1 nan, min nan 1, min 1 nan)
  print (signum (-0.0 :: Double), abs (-0.0 :: Double), 0 == (-0.0 :: Double))
