-- | "Data.Set" for elements that are 'Int's. Everything that is defined here is public.
module Data.IntSet (module Data.IntSet, IntSet, Key) where

import qualified Data.Foldable as Foldable
import Data.Maybe (fromMaybe)
import qualified Data.Set as Set
import Lamella.Keyed
import Prelude hiding (filter, foldl, foldr, map, null)

infixl 9 \\

-- Building

empty :: IntSet
empty = IntSet Set.empty

singleton :: Key -> IntSet
singleton x = IntSet (Set.singleton x)

fromList, fromAscList, fromDistinctAscList :: [Key] -> IntSet
fromList xs = IntSet (Set.fromList xs)
fromAscList xs = IntSet (Set.fromAscList xs)
fromDistinctAscList xs = IntSet (Set.fromDistinctAscList xs)

insert, delete :: Key -> IntSet -> IntSet
insert x (IntSet s) = IntSet (Set.insert x s)
delete x (IntSet s) = IntSet (Set.delete x s)

alterF :: Functor f => (Bool -> f Bool) -> Key -> IntSet -> f IntSet
alterF f x (IntSet s) = IntSet <$> Set.alterF f x s

-- Queries

null :: IntSet -> Bool
null (IntSet s) = Set.null s

size :: IntSet -> Int
size (IntSet s) = Set.size s

member, notMember :: Key -> IntSet -> Bool
member x (IntSet s) = Set.member x s
notMember x (IntSet s) = Set.notMember x s

lookupLT, lookupLE, lookupGT, lookupGE :: Key -> IntSet -> Maybe Key
lookupLT x (IntSet s) = Set.lookupLT x s
lookupLE x (IntSet s) = Set.lookupLE x s
lookupGT x (IntSet s) = Set.lookupGT x s
lookupGE x (IntSet s) = Set.lookupGE x s

isSubsetOf, isProperSubsetOf, disjoint :: IntSet -> IntSet -> Bool
isSubsetOf (IntSet s) (IntSet t) = Set.isSubsetOf s t
isProperSubsetOf (IntSet s) (IntSet t) = Set.isProperSubsetOf s t
disjoint (IntSet s) (IntSet t) = Set.disjoint s t

-- Two sets

union, difference, (\\), intersection :: IntSet -> IntSet -> IntSet
union s t = s <> t
difference (IntSet s) (IntSet t) = IntSet (Set.difference s t)
s \\ t = difference s t
intersection (IntSet s) (IntSet t) = IntSet (Set.intersection s t)

unions :: Foldable t => t IntSet -> IntSet
unions sets = Foldable.foldl' union empty sets

-- Parts

filter :: (Key -> Bool) -> IntSet -> IntSet
filter wanted (IntSet s) = IntSet (Set.filter wanted s)

partition :: (Key -> Bool) -> IntSet -> (IntSet, IntSet)
partition wanted (IntSet s) = both IntSet (Set.partition wanted s)

split :: Key -> IntSet -> (IntSet, IntSet)
split x (IntSet s) = both IntSet (Set.split x s)

splitMember :: Key -> IntSet -> (IntSet, Bool, IntSet)
splitMember x (IntSet s) = case Set.splitMember x s of
  (below, found, above) -> (IntSet below, found, IntSet above)

splitRoot :: IntSet -> [IntSet]
splitRoot (IntSet s) = IntSet <$> Set.splitRoot s

-- Maps, folds and lists

map, mapMonotonic :: (Key -> Key) -> IntSet -> IntSet
map f (IntSet s) = IntSet (Set.map f s)
mapMonotonic f (IntSet s) = IntSet (Set.mapMonotonic f s)

fold, foldr, foldr' :: (Key -> b -> b) -> b -> IntSet -> b
fold step end s = foldr step end s
foldr step end (IntSet s) = Set.foldr step end s
foldr' step end (IntSet s) = Set.foldr' step end s

foldl, foldl' :: (a -> Key -> a) -> a -> IntSet -> a
foldl step start (IntSet s) = Set.foldl step start s
foldl' step start (IntSet s) = Set.foldl' step start s

elems, toList, toAscList, toDescList :: IntSet -> [Key]
elems s = toList s
toList (IntSet s) = Set.toList s
toAscList s = toList s
toDescList (IntSet s) = Set.toDescList s

-- The two ends

findMin, findMax :: IntSet -> Key
findMin (IntSet s) = fromMaybe (error "findMin: empty set has no minimal element") (Set.lookupMin s)
findMax (IntSet s) = fromMaybe (error "findMax: empty set has no maximal element") (Set.lookupMax s)

deleteMin, deleteMax :: IntSet -> IntSet
deleteMin (IntSet s) = IntSet (Set.deleteMin s)
deleteMax (IntSet s) = IntSet (Set.deleteMax s)

minView, maxView :: IntSet -> Maybe (Key, IntSet)
minView (IntSet s) = fmap IntSet <$> Set.minView s
maxView (IntSet s) = fmap IntSet <$> Set.maxView s

deleteFindMin, deleteFindMax :: IntSet -> (Key, IntSet)
deleteFindMin s = fromMaybe (error "deleteFindMin: empty set has no minimal element") (minView s)
deleteFindMax s = fromMaybe (error "deleteFindMax: empty set has no maximal element") (maxView s)
