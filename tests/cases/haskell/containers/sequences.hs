-- The operations on sequences that the models leave out.
import Data.Sequence (Seq (Empty), (><))
import qualified Data.Sequence as Q

main :: IO ()
main = do
  let s = Q.fromList [3, 1, 4, 1, 5, 9, 2, 6]
      t = Q.fromList "abc"
  print (Just t, Q.viewl t, Q.viewr t, read "fromList [1,2]" :: Seq Int, [() | Empty <- [t, Q.drop 3 t]])
  print (Q.tails t, Q.inits t, Q.chunksOf 3 s, Q.cycleTaking 8 t, Q.intersperse '-' t)
  print (Q.spanl (< 4) s, Q.spanr even s, Q.breakr (> 9) s, Q.dropWhileR even s, Q.partition odd s)
  print (Q.elemIndicesL 1 s, Q.elemIndicesR 1 s, Q.findIndexR (> 4) s, s Q.!? 8, s Q.!? (-1))
  print (Q.sort s, Q.sortOn (`mod` 3) s, Q.reverse s, Q.scanl1 (+) s, Q.scanr (-) 0 s)
  print (Q.iterateN 4 (* 2) 1, Q.unfoldl (\n -> if n > 3 then Nothing else Just (n + 1, n)) 1, Q.zip3 s t s)
  print (Q.foldlWithIndex (\r i x -> (i, x) : r) [] t, Q.foldrWithIndex (\i x r -> (i, x) : r) [] t)
  print ((,) <$> Q.take 2 s <*> t, t >>= Q.replicate 2, foldl (flip (:)) [] (s >< s), compare s (Q.sort s))
  Q.traverseWithIndex (\i x -> i <$ print x) t >>= print
