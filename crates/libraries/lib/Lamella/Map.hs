{-# LANGUAGE BangPatterns #-}

-- | The operations on maps that store no new value, and so are the same in the lazy and the strict
-- interface. Everything that is defined here is public.
module Lamella.Map
  ( module Lamella.Map, Map, size, union, toList, foldMapWithKey, foldrWithKey, foldlWithKey,
    foldrWithKey', foldlWithKey',
  )
where

import qualified Data.Foldable as Foldable
import Data.Maybe (fromMaybe, isJust, isNothing)
import Lamella.Balanced
import Prelude hiding (drop, filter, foldl, foldr, lookup, null, splitAt, take)

infixl 9 !, !?, \\

empty :: Map k a
empty = Tip

-- Queries

null :: Map k a -> Bool
null Tip = True
null _ = False

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !_ Tip = Nothing
lookup key (Bin _ k x l r) = case compare key k of
  LT -> lookup key l
  GT -> lookup key r
  EQ -> Just x

member, notMember :: Ord k => k -> Map k a -> Bool
member key m = isJust (lookup key m)
notMember key m = isNothing (lookup key m)

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault absent key m = fromMaybe absent (lookup key m)

(!) :: Ord k => Map k a -> k -> a
m ! key = fromMaybe (error "Map.!: given key is not an element in the map") (lookup key m)

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? key = lookup key m

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT !key m = lastWhere (< key) m
lookupLE !key m = lastWhere (<= key) m
lookupGT !key m = firstWhere (> key) m
lookupGE !key m = firstWhere (>= key) m

delete :: Ord k => k -> Map k a -> Map k a
delete !_ Tip = Tip
delete key (Bin _ k x l r) = case compare key k of
  LT -> rebalance k x (delete key l) r
  GT -> rebalance k x l (delete key r)
  EQ -> append l r

-- Two maps

unions :: (Foldable t, Ord k) => t (Map k a) -> Map k a
unions ms = Foldable.foldl' union Tip ms

difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference Tip _ = Tip
difference m Tip = m
difference m (Bin _ k _ l r) = withSplit k m $ \below _ above ->
  append (difference below l) (difference above r)
m \\ n = difference m n
intersection Tip _ = Tip
intersection _ Tip = Tip
intersection (Bin _ k x l r) n = withSplit k n $ \below found above ->
  linkMaybe k (x <$ found) (intersection l below) (intersection r above)

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint Tip _ = True
disjoint _ Tip = True
disjoint (Bin _ k _ l r) n = withSplit k n $ \below found above ->
  isNothing found && disjoint l below && disjoint r above

compose :: Ord b => Map b c -> Map a b -> Map a c
compose _ Tip = Tip
compose outer (Bin _ k x l r) = linkMaybe k (lookup x outer) (compose outer l) (compose outer r)

isSubmapOf, isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf m n = isSubmapOfBy (==) m n
isProperSubmapOf m n = isProperSubmapOfBy (==) m n

isSubmapOfBy, isProperSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy _ Tip _ = True
isSubmapOfBy same (Bin count k x l r) n = count <= size n && withSplit k n within
  where
    within below found above =
      any (same x) found && isSubmapOfBy same l below && isSubmapOfBy same r above
isProperSubmapOfBy same m n = size m < size n && isSubmapOfBy same m n

-- Keys

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f m = fromList [(f k, x) | (k, x) <- toList m]

mapKeysMonotonic :: (k -> j) -> Map k a -> Map j a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin n k x l r) = Bin n (f k) x (mapKeysMonotonic f l) (mapKeysMonotonic f r)

-- Folds and lists

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr step end m = Foldable.foldr step end m
foldr' step end m = Foldable.foldr' step end m

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl step start m = Foldable.foldl step start m
foldl' step start m = Foldable.foldl' step start m

elems :: Map k a -> [a]
elems m = foldrWithKey (\_ x rest -> x : rest) [] m

keys :: Map k a -> [k]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

assocs, toAscList, toDescList :: Map k a -> [(k, a)]
assocs m = toList m
toAscList m = toList m
toDescList m = foldlWithKey (\rest k x -> (k, x) : rest) [] m

-- Parts

filter :: (a -> Bool) -> Map k a -> Map k a
filter wanted m = filterWithKey (\_ x -> wanted x) m

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey _ Tip = Tip
filterWithKey wanted (Bin _ k x l r)
  | wanted k x = link k x l' r'
  | otherwise = append l' r'
  where
    !l' = filterWithKey wanted l
    !r' = filterWithKey wanted r

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition wanted m = partitionWithKey (\_ x -> wanted x) m

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey _ Tip = (Tip, Tip)
partitionWithKey wanted (Bin _ k x l r)
  | wanted k x = both (link k x yesL yesR) (append noL noR)
  | otherwise = both (append yesL yesR) (link k x noL noR)
  where
    !(yesL, noL) = partitionWithKey wanted l
    !(yesR, noR) = partitionWithKey wanted r
    both !yes !no = (yes, no)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone _ Tip = Tip
takeWhileAntitone holds (Bin _ k x l r)
  | holds k = link k x l (takeWhileAntitone holds r)
  | otherwise = takeWhileAntitone holds l
dropWhileAntitone _ Tip = Tip
dropWhileAntitone holds (Bin _ k x l r)
  | holds k = dropWhileAntitone holds r
  | otherwise = link k x (dropWhileAntitone holds l) r

spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone holds m = (takeWhileAntitone holds m, dropWhileAntitone holds m)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split key m = withSplit key m (\below _ above -> (below, above))

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup key m = withSplit key m (,,)

splitRoot :: Map k a -> [Map k a]
splitRoot Tip = []
splitRoot (Bin _ k x l r) = [l, leaf k x, r]

-- Positions

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex !key m = go 0 m
  where
    go !_ Tip = Nothing
    go before (Bin _ k _ l r) = case compare key k of
      LT -> go before l
      GT -> go (before + size l + 1) r
      EQ -> Just $! before + size l

findIndex :: Ord k => k -> Map k a -> Int
findIndex key m = fromMaybe (error "Map.findIndex: element is not in the map") (lookupIndex key m)

elemAt :: Int -> Map k a -> (k, a)
elemAt !_ Tip = error "Map.elemAt: index out of range"
elemAt i (Bin _ k x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> (k, x)

deleteAt, take, drop :: Int -> Map k a -> Map k a
deleteAt i m
  | i < 0 || i >= size m = error "Map.deleteAt: index out of range"
  | otherwise = append (take i m) (drop (i + 1) m)
take i (Bin n k x l r)
  | i >= n = Bin n k x l r
  | i > size l = link k x l (take (i - size l - 1) r)
  | otherwise = take i l
take _ Tip = Tip
drop i (Bin n k x l r)
  | i <= 0 = Bin n k x l r
  | i > size l = drop (i - size l - 1) r
  | otherwise = link k x (drop i l) r
drop _ Tip = Tip

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt i m = let !front = take i m; !back = drop i m in (front, back)

-- The two ends

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin Tip = Nothing
lookupMin (Bin _ k x Tip _) = Just (k, x)
lookupMin (Bin _ _ _ l _) = lookupMin l
lookupMax Tip = Nothing
lookupMax (Bin _ k x _ Tip) = Just (k, x)
lookupMax (Bin _ _ _ _ r) = lookupMax r

findMin, findMax :: Map k a -> (k, a)
findMin m = fromMaybe (error "Map.findMin: empty map has no minimal element") (lookupMin m)
findMax m = fromMaybe (error "Map.findMax: empty map has no maximal element") (lookupMax m)

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin m = withLeast Tip (\_ _ rest -> rest) m
deleteMax m = withGreatest Tip (\_ _ rest -> rest) m

minView, maxView :: Map k a -> Maybe (a, Map k a)
minView m = withLeast Nothing (\_ x rest -> Just (x, rest)) m
maxView m = withGreatest Nothing (\_ x rest -> Just (x, rest)) m

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey m = withLeast Nothing (\k x rest -> Just ((k, x), rest)) m
maxViewWithKey m = withGreatest Nothing (\k x rest -> Just ((k, x), rest)) m

deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin m = fromMaybe (error complaint, Tip) (minViewWithKey m)
  where
    complaint = "Map.deleteFindMin: can not return the minimal element of an empty map"
deleteFindMax m = fromMaybe (error complaint, Tip) (maxViewWithKey m)
  where
    complaint = "Map.deleteFindMax: can not return the maximal element of an empty map"

-- | Whether the keys ascend, and the tree is balanced and has the sizes that it claims.
valid :: Ord k => Map k a -> Bool
valid m = and (zipWith (<) (keys m) (tail (keys m))) && sound m
  where
    sound Tip = True
    sound (Bin n _ _ l r) = level n (size l) (size r) && sound l && sound r
    level n a b = n == a + b + 1 && (a + b < 2 || max a b <= 3 * min a b)
