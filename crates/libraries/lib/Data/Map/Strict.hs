{-# LANGUAGE BangPatterns #-}

-- | The same maps as in "Data.Map.Lazy", with operations that evaluate each value they store.
module Data.Map.Strict
  ( module Lamella.Map, keysSet, restrictKeys, withoutKeys, singleton, fromSet, fromList,
    fromListWith, fromListWithKey, fromAscList, fromAscListWith, fromAscListWithKey, fromDescList,
    fromDescListWith, fromDescListWithKey, fromDistinctAscList, fromDistinctDescList, insert,
    insertWith, insertWithKey, insertLookupWithKey, adjust, adjustWithKey, update, updateWithKey,
    updateLookupWithKey, alter, alterF, updateAt, updateMin, updateMax, updateMinWithKey,
    updateMaxWithKey, unionWith, unionWithKey, unionsWith, differenceWith, differenceWithKey,
    intersectionWith, intersectionWithKey, mergeWithKey, map, mapWithKey, traverseWithKey, mapMaybe,
    mapMaybeWithKey, traverseMaybeWithKey, mapEither, mapEitherWithKey, mapAccum, mapAccumWithKey,
    mapAccumRWithKey, mapKeysWith,
  )
where

import qualified Data.Foldable as Foldable
import qualified Data.Map.Lazy as Lazy
import Lamella.Balanced (Map (..), collapse, leaf, rebalance)
import Lamella.Map
import Lamella.Set
import Prelude hiding (drop, filter, foldl, foldr, lookup, map, null, splitAt, take)

-- | Evaluates every value.
forced :: Map k a -> Map k a
forced m = foldl' (\_ !_ -> ()) () m `seq` m

forcedMaybe :: Maybe a -> Maybe a
forcedMaybe (Just !x) = Just x
forcedMaybe Nothing = Nothing

forcedEntries :: [(k, a)] -> [(k, a)]
forcedEntries entries = [entry | entry@(_, !_) <- entries]

-- Building

singleton :: k -> a -> Map k a
singleton k !x = leaf k x

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set m) = mapWithKey (\k _ -> f k) m

fromList :: Ord k => [(k, a)] -> Map k a
fromList entries = Lazy.fromList (forcedEntries entries)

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
fromAscListWithKey f entries = fromDistinctAscList (collapse (\k x y -> (,) k $! f k x y) entries)
fromDescListWithKey f entries = fromDistinctDescList (collapse (\k x y -> (,) k $! f k x y) entries)

fromDistinctAscList, fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctAscList entries = Lazy.fromDistinctAscList (forcedEntries entries)
fromDistinctDescList entries = Lazy.fromDistinctDescList (forcedEntries entries)

-- One key

insert :: Ord k => k -> a -> Map k a -> Map k a
insert key !new m = Lazy.insert key new m

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _ !key new Tip = singleton key new
insertWith f key new (Bin n k x l r) = case compare key k of
  LT -> rebalance k x (insertWith f key new l) r
  GT -> rebalance k x l (insertWith f key new r)
  EQ -> let !y = f new x in Bin n key y l r

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f key new m = insertWith (f key) key new m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key new m =
  let !old = lookup key m; !changed = insertWithKey f key new m in (old, changed)

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key m = adjustWithKey (\_ x -> f x) key m

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key m = Lazy.updateWithKey (\k x -> Just $! f k x) key m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = updateWithKey (\_ x -> f x) key m

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f key m = Lazy.updateWithKey (\k x -> forcedMaybe (f k x)) key m

updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f key m = Lazy.updateLookupWithKey (\k x -> forcedMaybe (f k x)) key m

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f key m = Lazy.alter (forcedMaybe . f) key m

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f key m = Lazy.alterF (fmap forcedMaybe . f) key m

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt f i m = Lazy.updateAt (\k x -> forcedMaybe (f k x)) i m

updateMin, updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f m = Lazy.updateMin (forcedMaybe . f) m
updateMax f m = Lazy.updateMax (forcedMaybe . f) m

updateMinWithKey, updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey f m = Lazy.updateMinWithKey (\k x -> forcedMaybe (f k x)) m
updateMaxWithKey f m = Lazy.updateMaxWithKey (\k x -> forcedMaybe (f k x)) m

-- Two maps

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = unionWithKey (\_ x y -> f x y) m n

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f m n = Lazy.mergeWithKey (\k x y -> Just $! f k x y) id id m n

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
mergeWithKey both onlyLeft onlyRight m n =
  Lazy.mergeWithKey (\k x y -> forcedMaybe (both k x y)) onlyLeft onlyRight m n

-- Every value

map :: (a -> b) -> Map k a -> Map k b
map f m = mapWithKey (\_ x -> f x) m

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin n k x l r) = let !y = f k x in Bin n k y (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey f m = forced <$> Lazy.traverseWithKey f m

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f m = Lazy.mapMaybeWithKey (\k x -> forcedMaybe (f k x)) m

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f m = forced <$> Lazy.traverseMaybeWithKey f m

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f m = mapEitherWithKey (const f) m

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey f m = Lazy.mapEitherWithKey (\k x -> either (Left $!) (Right $!) (f k x)) m

mapAccum :: (s -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccum step start m = mapAccumWithKey (\s _ x -> step s x) start m

mapAccumWithKey, mapAccumRWithKey :: (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccumWithKey step start m = case Lazy.mapAccumWithKey step start m of
  (end, n) -> (,) end $! forced n
mapAccumRWithKey step start m = case Lazy.mapAccumRWithKey step start m of
  (end, n) -> (,) end $! forced n

mapKeysWith :: Ord j => (a -> a -> a) -> (k -> j) -> Map k a -> Map j a
mapKeysWith combine f m = fromListWith combine [(f k, x) | (k, x) <- toList m]
