main :: IO ()
main = do
  print (['a' .. 'e'], ['z', 'x' .. 'q'], ['\1114110' ..])
  print ([False ..], [GT, EQ ..], [() ..], [minBound .. maxBound :: Ordering])
  print (minBound :: (Bool, Char), maxBound :: (Bool, Ordering, (), Bool))
  print (succ GT)
