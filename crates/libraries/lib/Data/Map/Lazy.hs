{-# LANGUAGE BangPatterns #-}

-- | Finite maps that evaluate their keys and not their values. Everything that is defined here is
-- public.
module Data.Map.Lazy
  ( module Data.Map.Lazy, module Lamella.Map, insert, fromList, fromDistinctAscList, mapWithKey,
    traverseWithKey, keysSet, restrictKeys, withoutKeys,
  )
where

import qualified Data.Foldable as Foldable
import Lamella.Balanced
import Lamella.Map
import Lamella.Set
import Prelude hiding (drop, filter, foldl, foldr, lookup, map, null, splitAt, take)

-- Building

singleton :: k -> a -> Map k a
singleton k x = leaf k x

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set m) = mapWithKey (\k _ -> f k) m

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f entries = Foldable.foldl' (\m (k, x) -> insertWith f k x m) Tip entries

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f entries = Foldable.foldl' (\m (k, x) -> insertWithKey f k x m) Tip entries

fromAscList, fromDescList :: Eq k => [(k, a)] -> Map k a
fromAscList entries = fromAscListWith const entries
fromDescList entries = fromDescListWith const entries

fromAscListWith, fromDescListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f entries = fromAscListWithKey (const f) entries
fromDescListWith f entries = fromDescListWithKey (const f) entries

fromAscListWithKey, fromDescListWithKey :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWithKey f entries = fromDistinctAscList (collapse (\k x y -> (k, f k x y)) entries)
fromDescListWithKey f entries = fromDistinctDescList (collapse (\k x y -> (k, f k x y)) entries)

fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctDescList entries = fromDistinctAscList (reverse entries)

-- One key

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _ !key new Tip = leaf key new
insertWith f key new (Bin n k x l r) = case compare key k of
  LT -> rebalance k x (insertWith f key new l) r
  GT -> rebalance k x l (insertWith f key new r)
  EQ -> Bin n key (f new x) l r

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f key new m = insertWith (f key) key new m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key new m =
  let !old = lookup key m; !changed = insertWithKey f key new m in (old, changed)

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key m = adjustWithKey (\_ x -> f x) key m

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key m = updateWithKey (\k x -> Just (f k x)) key m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = updateWithKey (\_ x -> f x) key m

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey _ !_ Tip = Tip
updateWithKey f key (Bin _ k x l r) = case compare key k of
  LT -> rebalance k x (updateWithKey f key l) r
  GT -> rebalance k x l (updateWithKey f key r)
  EQ -> linkMaybe k (f k x) l r

-- | Gives the new value, or the old one if it is deleted.
updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f key m = case lookup key changed of
  Nothing -> (lookup key m, changed)
  new -> (new, changed)
  where
    changed = updateWithKey f key m

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f !key Tip = maybe Tip (leaf key) (f Nothing)
alter f key (Bin _ k x l r) = case compare key k of
  LT -> rebalance k x (alter f key l) r
  GT -> rebalance k x l (alter f key r)
  EQ -> linkMaybe k (f (Just x)) l r

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f key m = (\new -> alter (const new) key m) <$> f (lookup key m)

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt _ !_ Tip = error "Map.updateAt: index out of range"
updateAt f i (Bin _ k x l r) = case compare i (size l) of
  LT -> rebalance k x (updateAt f i l) r
  GT -> rebalance k x l (updateAt f (i - size l - 1) r)
  EQ -> linkMaybe k (f k x) l r

updateMin, updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f m = updateMinWithKey (const f) m
updateMax f m = updateMaxWithKey (const f) m

updateMinWithKey, updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey f m = if null m then m else updateAt f 0 m
updateMaxWithKey f m = if null m then m else updateAt f (size m - 1) m

-- Two maps

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = unionWithKey (\_ x y -> f x y) m n

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f m n = mergeWithKey (\k x y -> Just (f k x y)) id id m n

unionsWith :: (Foldable t, Ord k) => (a -> a -> a) -> t (Map k a) -> Map k a
unionsWith f ms = Foldable.foldl' (unionWith f) Tip ms

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f m n = differenceWithKey (const f) m n

differenceWithKey :: Ord k => (k -> a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWithKey f m n = mergeWithKey f id (const Tip) m n

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f m n = intersectionWithKey (\_ x y -> f x y) m n

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f m n = mergeWithKey (\k x y -> Just (f k x y)) (const Tip) (const Tip) m n

mergeWithKey ::
  Ord k =>
  (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c) ->
  Map k a -> Map k b -> Map k c
mergeWithKey both onlyLeft onlyRight m n = go m n
  where
    go Tip Tip = Tip
    go Tip right = onlyRight right
    go left Tip = onlyLeft left
    go (Bin _ k x l r) right = withSplit k right $ \below found above ->
      let !value = maybe (snd <$> lookupMin (onlyLeft (leaf k x))) (both k x) found
          !l' = go l below
          !r' = go r above
       in linkMaybe k value l' r'

-- Every value

map :: (a -> b) -> Map k a -> Map k b
map f m = fmap f m

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey _ Tip = Tip
mapMaybeWithKey f (Bin _ k x l r) = linkMaybe k (f k x) (mapMaybeWithKey f l) (mapMaybeWithKey f r)

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f m = mapMaybeWithKey (\_ x -> x) <$> traverseWithKey f m

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f m = mapEitherWithKey (const f) m

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey f m = (onLeft, onRight)
  where
    results = mapWithKey f m
    !onLeft = mapMaybe (either Just (const Nothing)) results
    !onRight = mapMaybe (either (const Nothing) Just) results

mapAccum :: (s -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccum step start m = mapAccumWithKey (\s _ x -> step s x) start m

mapAccumWithKey, mapAccumRWithKey :: (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccumWithKey _ start Tip = (start, Tip)
mapAccumWithKey step start (Bin n k x l r) = (end, Bin n k y l' r')
  where
    (before, l') = mapAccumWithKey step start l
    (after, y) = step before k x
    (end, r') = mapAccumWithKey step after r
mapAccumRWithKey _ start Tip = (start, Tip)
mapAccumRWithKey step start (Bin n k x l r) = (end, Bin n k y l' r')
  where
    (before, r') = mapAccumRWithKey step start r
    (after, y) = step before k x
    (end, l') = mapAccumRWithKey step after l

mapKeysWith :: Ord j => (a -> a -> a) -> (k -> j) -> Map k a -> Map j a
mapKeysWith combine f m = fromListWith combine [(f k, x) | (k, x) <- toList m]
