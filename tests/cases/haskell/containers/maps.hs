-- The order of arguments, the bias and the text of the operations on maps.
import Data.Map (Map, (!), (!?))
import qualified Data.Map as M
import qualified Data.Set as S

m, n :: Map Int String
m = M.fromList [(5, "a"), (3, "b"), (9, "c"), (5, "d"), (-1, "e")]
n = M.fromListWith (++) [(3, "x"), (4, "y"), (3, "z")]

main :: IO ()
main = do
  print (Just m, n, m ! 9, m !? 2, M.findWithDefault "?" 4 m, compare m n)
  print (read " ( fromList [(2,'a'), (1,'b')] )" :: Map Int Char)
  print (m <> n, M.unionsWith (++) [m, n, n], M.intersection m n, M.intersectionWith (++) m n)
  print (M.differenceWith (\a b -> Just (b ++ a)) m n, M.disjoint m n, M.isSubmapOf (M.take 2 m) m)
  print (M.mergeWithKey (\_ a b -> Just (a ++ b)) (M.map reverse) (const M.empty) n m)
  print (M.insertLookupWithKey (\k a b -> show k ++ a ++ b) 3 "!" n)
  print [M.updateLookupWithKey (\k a -> if k == 3 then Just ('+' : a) else Nothing) j n | j <- [3, 4, 5]]
  print (M.alterF (\old -> [Nothing, old <> Just "!"]) 4 n, M.updateMax (Just . ('>' :)) n)
  print [f 5 m | f <- [M.lookupLT, M.lookupLE, M.lookupGT, M.lookupGE]]
  print (M.mapKeys (`div` 6) m, M.mapKeysWith (++) (`div` 6) m)
  print (M.fromAscListWith (++) [(1, "a"), (1, "b"), (1, "c"), (2, "d")], M.fromDescList [(2, 'a'), (2, 'b'), (1, 'c')])
  print (M.mapAccum (\s a -> (s ++ a, s)) "" m, M.mapAccumRWithKey (\s k _ -> (s + k, s)) 0 m)
  print (M.mapEither (\a -> if a < "d" then Left a else Right ()) m, M.partition (< "d") m)
  print (M.splitLookup 5 m, M.spanAntitone (< 4) m, M.elemAt 2 m, M.lookupIndex 9 m, M.deleteAt 1 m)
  print (M.minViewWithKey n, M.maxView n, M.deleteFindMin n, M.findMax m, M.toDescList n)
  print (M.restrictKeys m (M.keysSet n), M.withoutKeys m (S.fromList [3, 9]), M.fromSet negate (M.keysSet n))
  print (concat m, M.foldl (++) "" m, M.foldr' (++) "" m, maximum m, M.foldMapWithKey (\k _ -> [k]) m)
  M.traverseWithKey (\k a -> length a <$ print k) n >>= print
