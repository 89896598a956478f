main :: IO ()
main = do
  let xs = [-2.5, -1.5, -0.5, -0.2, 0.49999999999999994, 0.5, 1.5, 2.5, 2.7] :: [Double]
  mapM_ (\f -> print (map f xs :: [Int])) [truncate, round, ceiling, floor]
  mapM_ (\f -> print (map (f . toRational) xs :: [Integer])) [truncate, round, ceiling, floor]
  print (round (4503599627370497 :: Double) :: Integer, floor (-1e20 :: Double) :: Integer)
  print (properFraction (-3.75 :: Double) :: (Int, Double), round (2.5 :: Float) :: Int)
