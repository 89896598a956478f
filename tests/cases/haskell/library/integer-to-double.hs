-- An Integer too large for Int is truncated, but a ratio is rounded.
main :: IO ()
main = do
  mapM_ (print . decodeFloat . (fromInteger :: Integer -> Double)) [2 ^ 60 - 1, 2 ^ 70 - 1, 1 - 2 ^ 70]
  print (decodeFloat (fromRational (2 ^ 70 - 1) :: Double))
  print (fromInteger (10 ^ 400) :: Double, toRational (0.1 :: Double))
