plus = (+)

main = print (plus 1 2 :: Int, plus 1 2 :: Double)
