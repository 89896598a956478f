-- Relations that are not symmetric show which argument goes where.
import Data.List

main :: IO ()
main = do
  print ([1, 2, 1, 3] \\ [1, 3], union [1, 1, 2] [3, 2, 3], intersect [1, 2, 2, 3] [2, 3, 3])
  print (nubBy (<) [3, 1, 4, 0], deleteBy (<) 2 [1, 2, 3, 4], groupBy (<) [1, 3, 2, 0, 5])
  print (unionBy (<) [2] [3, 1], intersectBy (<) [1, 5] [3], deleteFirstsBy (<) [1, 5, 6] [3])
