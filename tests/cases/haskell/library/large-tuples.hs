import Data.Ix

main :: IO ()
main = do
  let big = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 'x')
  print big
  print (big == big, compare (1, 2, 3, 4, 5) (1, 2, 3, 5, 0))
  print (read "(1,'a',True,(),2,LT)" :: (Int, Char, Bool, (), Int, Ordering))
  print (range ((0, 0, 0, 0), (1, 0, 1, 0)), index ((0, 0, 0, 0), (1, 2, 3, 4)) (1, 1, 1, 1))
