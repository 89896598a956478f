import Data.List

main :: IO ()
main = do
  print (take 4 (nub (cycle [1, 2, 3] `interleave` [10 ..])), take 3 (fst (partition even [1 ..])))
  print (take 5 (subsequences [1 ..]), map (take 3) (take 4 (permutations [1 ..])))
  print (take 2 (map (take 2) (transpose [[n ..] | n <- [1 ..]])), [2, 3] `isInfixOf` [1 ..])
  print (take 3 (snd (mapAccumL (\s x -> (s + x, s)) 0 [1 ..])), take 2 (group (concatMap (replicate 2) [1 ..])))
  where
    interleave (x : xs) ys = x : interleave ys xs
    interleave [] ys = ys
