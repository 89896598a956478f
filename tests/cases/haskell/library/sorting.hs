import Data.List
import Data.Ord

main :: IO ()
main = do
  print (sort [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5], sort "", sort [5, 4, 3, 2, 1])
  -- Equal keys keep their order, in a falling run too.
  print (sortBy (comparing fst) (zip [3, 2, 2, 1, 3, 1] "abcdef"))
  print (sortOn Down [1, 3, 2], insert 3 [1, 2, 4], insertBy (comparing fst) (1, 'n') [(1, 'o')])
  print (maximumBy (comparing fst) (zip [1, 2, 2] "abc"), minimumBy (comparing fst) (zip [1, 1, 2] "abc"))
