{-# LANGUAGE BangPatterns #-}

-- | Finite sets of ordered elements. Everything that is defined here is public.
module Data.Set (Set, module Data.Set) where

import qualified Data.Foldable as Foldable
import qualified Data.List as List
import Data.Maybe (fromMaybe, isJust)
import qualified Lamella.Balanced as Tree
import qualified Lamella.Map as Map
import Lamella.Set
import Prelude hiding (drop, filter, foldl, foldr, map, null, splitAt, take)

infixl 9 \\

-- Building

empty :: Set a
empty = Set Map.empty

singleton :: a -> Set a
singleton x = Set (Tree.leaf x ())

fromList :: Ord a => [a] -> Set a
fromList xs = Set (Tree.fromList [(x, ()) | x <- xs])

fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList xs = fromDistinctAscList [x | x : _ <- List.group xs]
fromDescList xs = fromDistinctDescList [x | x : _ <- List.group xs]

fromDistinctAscList, fromDistinctDescList :: [a] -> Set a
fromDistinctAscList xs = Set (Tree.fromDistinctAscList [(x, ()) | x <- xs])
fromDistinctDescList xs = fromDistinctAscList (reverse xs)

powerSet :: Set a -> Set (Set a)
powerSet s = fromDistinctAscList (empty : foldr' extend [] s)
  where
    extend x later = [Set (Tree.link x () Map.empty m) | Set m <- empty : later] ++ later

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Tree.insert x () m)
delete x (Set m) = Set (Map.delete x m)

alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF f x s
  | member x s = (\keep -> if keep then s else delete x s) <$> f True
  | otherwise = (\add -> if add then insert x s else s) <$> f False

-- Queries

null :: Set a -> Bool
null (Set m) = Map.null m

size :: Set a -> Int
size (Set m) = Map.size m

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set m) = Map.member x m
notMember x (Set m) = Map.notMember x m

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fst <$> Map.lookupLT x m
lookupLE x (Set m) = fst <$> Map.lookupLE x m
lookupGT x (Set m) = fst <$> Map.lookupGT x m
lookupGE x (Set m) = fst <$> Map.lookupGE x m

isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf (Set m) (Set n) = Map.isSubmapOf m n
isProperSubsetOf (Set m) (Set n) = Map.isProperSubmapOf m n
disjoint (Set m) (Set n) = Map.disjoint m n

valid :: Ord a => Set a -> Bool
valid (Set m) = Map.valid m

-- Two sets

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union s t = s <> t
difference (Set m) (Set n) = Set (Map.difference m n)
s \\ t = difference s t
intersection (Set m) (Set n) = Set (Map.intersection m n)

unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = Foldable.foldl' union empty sets

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct s t = fromDistinctAscList [(x, y) | x <- toList s, y <- toList t]

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion (Set m) (Set n) =
  Set (Tree.append (Map.mapKeysMonotonic Left m) (Map.mapKeysMonotonic Right n))

-- Parts

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter wanted (Set m) = Set (Map.filterWithKey (\x _ -> wanted x) m)
takeWhileAntitone holds (Set m) = Set (Map.takeWhileAntitone holds m)
dropWhileAntitone holds (Set m) = Set (Map.dropWhileAntitone holds m)

partition, spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
partition wanted (Set m) = case Map.partitionWithKey (\x _ -> wanted x) m of
  (yes, no) -> (Set yes, Set no)
spanAntitone holds s = (takeWhileAntitone holds s, dropWhileAntitone holds s)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x (Set m) = Tree.withSplit x m (\below _ above -> (Set below, Set above))

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set m) =
  Tree.withSplit x m (\below found above -> (Set below, isJust found, Set above))

splitRoot :: Set a -> [Set a]
splitRoot (Set m) = Set <$> Map.splitRoot m

-- Positions

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Map.lookupIndex x m

findIndex :: Ord a => a -> Set a -> Int
findIndex x s = fromMaybe (error "Set.findIndex: element is not in the set") (lookupIndex x s)

elemAt :: Int -> Set a -> a
elemAt i (Set m)
  | i < 0 || i >= Map.size m = error "Set.elemAt: index out of range"
  | otherwise = fst (Map.elemAt i m)

deleteAt, take, drop :: Int -> Set a -> Set a
deleteAt i (Set m)
  | i < 0 || i >= Map.size m = error "Set.deleteAt: index out of range"
  | otherwise = Set (Map.deleteAt i m)
take i (Set m) = Set (Map.take i m)
drop i (Set m) = Set (Map.drop i m)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt i s = let !front = take i s; !back = drop i s in (front, back)

-- Maps, folds and lists

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set m) = Set (Map.mapKeys f m)

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set m) = Set (Map.mapKeysMonotonic f m)

fold, foldr, foldr' :: (a -> b -> b) -> b -> Set a -> b
fold step end s = Foldable.foldr step end s
foldr step end s = Foldable.foldr step end s
foldr' step end s = Foldable.foldr' step end s

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl step start s = Foldable.foldl step start s
foldl' step start s = Foldable.foldl' step start s

elems, toList, toAscList, toDescList :: Set a -> [a]
elems s = toList s
toList (Set m) = Map.keys m
toAscList s = toList s
toDescList s = foldl (flip (:)) [] s

-- The two ends

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set m) = fst <$> Map.lookupMin m
lookupMax (Set m) = fst <$> Map.lookupMax m

findMin, findMax :: Set a -> a
findMin s = fromMaybe (error "Set.findMin: empty set has no minimal element") (lookupMin s)
findMax s = fromMaybe (error "Set.findMax: empty set has no maximal element") (lookupMax s)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (Map.deleteMin m)
deleteMax (Set m) = Set (Map.deleteMax m)

minView, maxView :: Set a -> Maybe (a, Set a)
minView (Set m) = Tree.withLeast Nothing (\x _ rest -> Just (x, Set rest)) m
maxView (Set m) = Tree.withGreatest Nothing (\x _ rest -> Just (x, Set rest)) m

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin s = fromMaybe (error complaint, empty) (minView s)
  where
    complaint = "Set.deleteFindMin: can not return the minimal element of an empty set"
deleteFindMax s = fromMaybe (error complaint, empty) (maxView s)
  where
    complaint = "Set.deleteFindMax: can not return the maximal element of an empty set"
