main = do
  print (18446744073709551617 :: Int, 9223372036854775808 :: Int, -9223372036854775808 :: Int)
  print (0.1 :: Float, 16777217 :: Float, 3.4028236e38 :: Float, 1e-46 :: Float)
  print (1e400 :: Double, 4.9e-324 :: Double, -0.0 :: Double, -0 :: Double)
  print (1.25 :: Rational, 1e3 :: Rational, 0.0 :: Rational, 12e-3 :: Rational)
