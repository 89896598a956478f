-- Sets, and the maps and sets of Ints.
import Data.IntMap.Strict (IntMap)
import qualified Data.IntMap as Lazy
import qualified Data.IntMap.Strict as IM
import Data.IntSet (IntSet)
import qualified Data.IntSet as IS
import Data.Set (Set)
import qualified Data.Set as S

main :: IO ()
main = do
  let s = S.fromList "mississippi"
  print (Just s, read "fromList [3,1,3]" :: Set Int, S.powerSet (S.take 3 s), minimum s)
  print (S.cartesianProduct (S.drop 2 s) (S.fromList [1, 2]), S.disjointUnion s (S.singleton ()))
  print (S.splitMember 'p' s, S.partition (> 'm') s, S.maxView s, S.elemAt 1 s, S.findIndex 's' s)
  print (S.isProperSubsetOf s s, S.isSubsetOf (S.deleteMin s) s, S.toDescList s, S.alterF (\b -> [b, not b]) 'm' s)
  let counts = IM.fromListWith (+) [(read w, 1) | w <- words "3 -7 3 0 12 -7 3"]
  print (counts, counts IM.! 3, Lazy.findMin counts, sum counts, IM.keysSet counts)
  print (IM.updateLookupWithKey (\_ x -> Just (x + 1)) 3 counts, IM.mapKeysWith (+) signum counts)
  print (Lazy.singleton (2 ^ 64 + 1) 'a', read "fromList [(1,2)]" :: IntMap Int)
  print (IS.map abs (IS.fromList [-2, 2, 5]) IS.\\ IS.singleton 5, IS.split 0 (IM.keysSet counts), mempty :: IntSet)
