main :: IO ()
main = do
  print (map decodeFloat [0, 1, -0.75, 5.0e-324, 1 / 0 :: Double])
  print (map decodeFloat [0, 1, -0.75, 1.0e-45, 1 / 0 :: Float])
  print (exponent (8 :: Double), significand (8 :: Double), scaleFloat maxBound (1 :: Double))
  print (encodeFloat 3 (-1) :: Double, encodeFloat 1 5000 :: Double, decodeFloat (encodeFloat 3 (-1075) :: Double))
  print [(isNaN x, isInfinite x, isDenormalized x, isNegativeZero x) | x <- [0 / 0, 1 / 0, 1e-310, -0.0 :: Double]]
