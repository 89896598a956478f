import Data.Ix

main :: IO ()
main = do
  print (range ((0, 'a'), (1, 'b')), index ((1, 1, 1), (2, 3, 4)) (2, 2, 2))
  print (rangeSize ((1, 2), (2, 1)), rangeSize (5, 1), rangeSize (LT, GT), inRange ('a', 'z') 'A')
  print (index (1, 3 :: Integer) 4)
