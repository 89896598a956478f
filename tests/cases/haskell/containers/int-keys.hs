-- IntMap and IntSet are types of their own, with operations that wrap those of Map and Set.
import qualified Data.IntMap as I
import qualified Data.IntMap.Strict as Strict
import qualified Data.IntSet as J
import qualified Data.Map as M
import qualified Data.Set as S

class Named c where name :: c -> String
instance Named (I.IntMap a) where name _ = "IntMap"
instance Named (M.Map k a) where name _ = "Map"
instance Named J.IntSet where name _ = "IntSet"
instance Named (S.Set a) where name _ = "Set"

anyMap :: M.Map k a -> String
anyMap = name

m, n :: I.IntMap String
m = I.fromList [(5, "a"), (3, "b"), (-1, "e")]
n = Strict.fromListWith (++) [(3, "x"), (4, "y"), (3, "z")]

s :: J.IntSet
s = J.fromList [4, -2, 3]

main :: IO ()
main = do
  print (name m, anyMap (M.singleton 'a' ()), name s, name (S.singleton ()))
  print (I.insert (2 ^ 64 + 1) 'a' mempty, J.insert (2 ^ 63) mempty)
  print (m I.\\ n, I.intersection m n, I.unionsWith (++) [m, n], I.differenceWith (\a b -> Just (b ++ a)) m n)
  print (I.mergeWithKey (\_ a b -> Just (a ++ b)) (I.map (++ "<")) (I.map (++ ">")) m n)
  print ([f 3 m | f <- [I.lookupLT, I.lookupLE, I.lookupGT, I.lookupGE]], I.splitLookup 3 m, I.partition (< "b") m)
  print (I.minViewWithKey m, I.maxView m, I.findMin m, I.deleteFindMax m, I.updateMin (Just . reverse) n)
  print (I.restrictKeys m s, I.withoutKeys m s, I.keysSet n, I.fromSet negate s, I.mapKeysWith (++) (`div` 6) m)
  print (I.mapAccum (\a x -> (a ++ x, a)) "" m, I.mapEither (\x -> if x < "b" then Left x else Right ()) m)
  print (I.foldl (++) "" m, I.foldr (++) "" m, I.toDescList n, traverse id n, I.insertLookupWithKey (const (++)) 3 "!" n)
  print ([f 3 s | f <- [J.lookupLT, J.lookupLE, J.lookupGT, J.lookupGE]], J.splitMember 3 s, J.partition even s)
  print (J.minView s, J.deleteFindMax s, J.deleteMin s, J.foldl (-) 0 s, J.foldr (-) 0 s, J.toDescList s)
