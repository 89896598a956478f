-- | The operations on 'IntMap's that store no new value, and so are the same in the lazy and the
-- strict interface. Everything that is defined here is public.
module Lamella.IntMap (module Lamella.IntMap, IntMap, Key) where

import qualified Data.Foldable as Foldable
import qualified Data.Map.Lazy as Map
import Data.Maybe (fromMaybe)
import Lamella.Keyed
import Prelude hiding (filter, foldl, foldr, lookup, null)

infixl 9 !, !?, \\

empty :: IntMap a
empty = IntMap Map.empty

-- Queries

null :: IntMap a -> Bool
null (IntMap m) = Map.null m

size :: IntMap a -> Int
size (IntMap m) = Map.size m

lookup :: Key -> IntMap a -> Maybe a
lookup key (IntMap m) = Map.lookup key m

member, notMember :: Key -> IntMap a -> Bool
member key (IntMap m) = Map.member key m
notMember key (IntMap m) = Map.notMember key m

findWithDefault :: a -> Key -> IntMap a -> a
findWithDefault absent key (IntMap m) = Map.findWithDefault absent key m

(!) :: IntMap a -> Key -> a
m ! key = case lookup key m of
  Just x -> x
  Nothing -> error ("IntMap.!: key " ++ show key ++ " is not an element of the map")

(!?) :: IntMap a -> Key -> Maybe a
m !? key = lookup key m

lookupLT, lookupLE, lookupGT, lookupGE :: Key -> IntMap a -> Maybe (Key, a)
lookupLT key (IntMap m) = Map.lookupLT key m
lookupLE key (IntMap m) = Map.lookupLE key m
lookupGT key (IntMap m) = Map.lookupGT key m
lookupGE key (IntMap m) = Map.lookupGE key m

delete :: Key -> IntMap a -> IntMap a
delete key (IntMap m) = IntMap (Map.delete key m)

-- Two maps

union :: IntMap a -> IntMap a -> IntMap a
union m n = m <> n

unions :: Foldable t => t (IntMap a) -> IntMap a
unions ms = Foldable.foldl' union empty ms

difference, (\\), intersection :: IntMap a -> IntMap b -> IntMap a
difference (IntMap m) (IntMap n) = IntMap (Map.difference m n)
m \\ n = difference m n
intersection (IntMap m) (IntMap n) = IntMap (Map.intersection m n)

disjoint :: IntMap a -> IntMap b -> Bool
disjoint (IntMap m) (IntMap n) = Map.disjoint m n

compose :: IntMap c -> IntMap Key -> IntMap c
compose (IntMap outer) (IntMap inner) = IntMap (Map.compose outer inner)

isSubmapOf, isProperSubmapOf :: Eq a => IntMap a -> IntMap a -> Bool
isSubmapOf m n = isSubmapOfBy (==) m n
isProperSubmapOf m n = isProperSubmapOfBy (==) m n

isSubmapOfBy, isProperSubmapOfBy :: (a -> b -> Bool) -> IntMap a -> IntMap b -> Bool
isSubmapOfBy same (IntMap m) (IntMap n) = Map.isSubmapOfBy same m n
isProperSubmapOfBy same (IntMap m) (IntMap n) = Map.isProperSubmapOfBy same m n

-- Keys

mapKeys, mapKeysMonotonic :: (Key -> Key) -> IntMap a -> IntMap a
mapKeys f (IntMap m) = IntMap (Map.mapKeys f m)
mapKeysMonotonic f (IntMap m) = IntMap (Map.mapKeysMonotonic f m)

keysSet :: IntMap a -> IntSet
keysSet (IntMap m) = IntSet (Map.keysSet m)

restrictKeys, withoutKeys :: IntMap a -> IntSet -> IntMap a
restrictKeys (IntMap m) (IntSet s) = IntMap (Map.restrictKeys m s)
withoutKeys (IntMap m) (IntSet s) = IntMap (Map.withoutKeys m s)

-- Folds and lists

foldr, foldr' :: (a -> b -> b) -> b -> IntMap a -> b
foldr step end (IntMap m) = Map.foldr step end m
foldr' step end (IntMap m) = Map.foldr' step end m

foldl, foldl' :: (a -> b -> a) -> a -> IntMap b -> a
foldl step start (IntMap m) = Map.foldl step start m
foldl' step start (IntMap m) = Map.foldl' step start m

foldrWithKey, foldrWithKey' :: (Key -> a -> b -> b) -> b -> IntMap a -> b
foldrWithKey step end (IntMap m) = Map.foldrWithKey step end m
foldrWithKey' step end (IntMap m) = Map.foldrWithKey' step end m

foldlWithKey, foldlWithKey' :: (a -> Key -> b -> a) -> a -> IntMap b -> a
foldlWithKey step start (IntMap m) = Map.foldlWithKey step start m
foldlWithKey' step start (IntMap m) = Map.foldlWithKey' step start m

foldMapWithKey :: Monoid m => (Key -> a -> m) -> IntMap a -> m
foldMapWithKey f (IntMap m) = Map.foldMapWithKey f m

elems :: IntMap a -> [a]
elems (IntMap m) = Map.elems m

keys :: IntMap a -> [Key]
keys (IntMap m) = Map.keys m

toList, assocs, toAscList, toDescList :: IntMap a -> [(Key, a)]
toList (IntMap m) = Map.toList m
assocs m = toList m
toAscList m = toList m
toDescList (IntMap m) = Map.toDescList m

-- Parts

filter :: (a -> Bool) -> IntMap a -> IntMap a
filter wanted (IntMap m) = IntMap (Map.filter wanted m)

filterWithKey :: (Key -> a -> Bool) -> IntMap a -> IntMap a
filterWithKey wanted (IntMap m) = IntMap (Map.filterWithKey wanted m)

partition :: (a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partition wanted (IntMap m) = both IntMap (Map.partition wanted m)

partitionWithKey :: (Key -> a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partitionWithKey wanted (IntMap m) = both IntMap (Map.partitionWithKey wanted m)

split :: Key -> IntMap a -> (IntMap a, IntMap a)
split key (IntMap m) = both IntMap (Map.split key m)

splitLookup :: Key -> IntMap a -> (IntMap a, Maybe a, IntMap a)
splitLookup key (IntMap m) = case Map.splitLookup key m of
  (below, found, above) -> (IntMap below, found, IntMap above)

splitRoot :: IntMap a -> [IntMap a]
splitRoot (IntMap m) = IntMap <$> Map.splitRoot m

-- The two ends

lookupMin, lookupMax :: IntMap a -> Maybe (Key, a)
lookupMin (IntMap m) = Map.lookupMin m
lookupMax (IntMap m) = Map.lookupMax m

findMin, findMax :: IntMap a -> (Key, a)
findMin m = fromMaybe (error "findMin: empty map has no minimal element") (lookupMin m)
findMax m = fromMaybe (error "findMax: empty map has no maximal element") (lookupMax m)

deleteMin, deleteMax :: IntMap a -> IntMap a
deleteMin (IntMap m) = IntMap (Map.deleteMin m)
deleteMax (IntMap m) = IntMap (Map.deleteMax m)

minView, maxView :: IntMap a -> Maybe (a, IntMap a)
minView (IntMap m) = fmap IntMap <$> Map.minView m
maxView (IntMap m) = fmap IntMap <$> Map.maxView m

minViewWithKey, maxViewWithKey :: IntMap a -> Maybe ((Key, a), IntMap a)
minViewWithKey (IntMap m) = fmap IntMap <$> Map.minViewWithKey m
maxViewWithKey (IntMap m) = fmap IntMap <$> Map.maxViewWithKey m

deleteFindMin, deleteFindMax :: IntMap a -> ((Key, a), IntMap a)
deleteFindMin m =
  fromMaybe (error "deleteFindMin: empty map has no minimal element", empty) (minViewWithKey m)
deleteFindMax m =
  fromMaybe (error "deleteFindMax: empty map has no maximal element", empty) (maxViewWithKey m)
