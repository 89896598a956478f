import Numeric

main :: IO ()
main = do
  mapM_
    (\format -> putStrLn (unwords [format x "" | x <- [0, 0.05, 2.5, -99.996, 1.5e9 :: Double]]))
    [showFFloat (Just 2), showFFloat (Just 0), showFFloat Nothing, showEFloat (Just 1), showEFloat (Just 0), showGFloat (Just 1)]
  print (floatToDigits 10 (123.5 :: Double), floatToDigits 2 (0.625 :: Float))
