import Data.List

main :: IO ()
main = do
  print (scanl (-) 0 [1, 2, 3], scanl1 (-) [1, 2, 3], scanr (-) 0 [1, 2, 3], scanr1 (-) [1, 2, 3], scanl' (+) 0 [1])
  print (foldl1 (-) [1, 2, 3], foldr1 (-) [1, 2, 3], mapAccumR (\s x -> (s + x, s)) 0 [1, 2, 3])
  print (unfoldr (\n -> if n > 20 then Nothing else Just (n, n * 3)) 1)
  print (zip4 [1, 2] "ab" [True] [()], unzip3 [(1, 'a', LT)], zipWith5 (\a b c d e -> a + b + c + d + e) [1] [2] [3] [4] [5])
  print (unzip7 (zip7 "a" "b" "c" "d" "e" "f" "gh"))
