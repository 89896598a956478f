main :: IO ()
main = do
  print (map read ["0.0", "-0.0", "1.0e-2", "3", "2E+2", "0x10"] :: [Double])
  print (map read ["NaN", "Infinity", "-Infinity", "1e999999999", "1e-999999999"] :: [Double])
  print (map reads [".5", "5.", "1e"] :: [[(Double, String)]])
  print (read "0.1" :: Float)
