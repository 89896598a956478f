-- All of the lazy and of the strict module but their headers, which import Map.

import qualified Data.Foldable as Foldable
import Lamella.IntMap
import Lamella.Keyed
import Prelude hiding (filter, foldl, foldr, lookup, map, null)

-- Building

singleton :: Key -> a -> IntMap a
singleton key x = IntMap (Map.singleton key x)

fromSet :: (Key -> a) -> IntSet -> IntMap a
fromSet f (IntSet s) = IntMap (Map.fromSet f s)

fromList, fromAscList, fromDistinctAscList :: [(Key, a)] -> IntMap a
fromList entries = IntMap (Map.fromList entries)
fromAscList entries = IntMap (Map.fromAscList entries)
fromDistinctAscList entries = IntMap (Map.fromDistinctAscList entries)

fromListWith, fromAscListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f entries = IntMap (Map.fromListWith f entries)
fromAscListWith f entries = IntMap (Map.fromAscListWith f entries)

fromListWithKey, fromAscListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWithKey f entries = IntMap (Map.fromListWithKey f entries)
fromAscListWithKey f entries = IntMap (Map.fromAscListWithKey f entries)

-- One key

insert :: Key -> a -> IntMap a -> IntMap a
insert key new (IntMap m) = IntMap (Map.insert key new m)

insertWith :: (a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWith f key new (IntMap m) = IntMap (Map.insertWith f key new m)

insertWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWithKey f key new (IntMap m) = IntMap (Map.insertWithKey f key new m)

insertLookupWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> (Maybe a, IntMap a)
insertLookupWithKey f key new (IntMap m) = IntMap <$> Map.insertLookupWithKey f key new m

adjust :: (a -> a) -> Key -> IntMap a -> IntMap a
adjust f key (IntMap m) = IntMap (Map.adjust f key m)

adjustWithKey :: (Key -> a -> a) -> Key -> IntMap a -> IntMap a
adjustWithKey f key (IntMap m) = IntMap (Map.adjustWithKey f key m)

update :: (a -> Maybe a) -> Key -> IntMap a -> IntMap a
update f key (IntMap m) = IntMap (Map.update f key m)

updateWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> IntMap a
updateWithKey f key (IntMap m) = IntMap (Map.updateWithKey f key m)

-- | Gives the old value, where that of "Data.Map" gives the new one.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f key m = (,) (lookup key m) $! updateWithKey f key m

alter :: (Maybe a -> Maybe a) -> Key -> IntMap a -> IntMap a
alter f key (IntMap m) = IntMap (Map.alter f key m)

alterF :: Functor f => (Maybe a -> f (Maybe a)) -> Key -> IntMap a -> f (IntMap a)
alterF f key (IntMap m) = IntMap <$> Map.alterF f key m

updateMin, updateMax :: (a -> Maybe a) -> IntMap a -> IntMap a
updateMin f (IntMap m) = IntMap (Map.updateMin f m)
updateMax f (IntMap m) = IntMap (Map.updateMax f m)

updateMinWithKey, updateMaxWithKey :: (Key -> a -> Maybe a) -> IntMap a -> IntMap a
updateMinWithKey f (IntMap m) = IntMap (Map.updateMinWithKey f m)
updateMaxWithKey f (IntMap m) = IntMap (Map.updateMaxWithKey f m)

-- Two maps

unionWith :: (a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWith f (IntMap m) (IntMap n) = IntMap (Map.unionWith f m n)

unionWithKey :: (Key -> a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWithKey f (IntMap m) (IntMap n) = IntMap (Map.unionWithKey f m n)

unionsWith :: Foldable t => (a -> a -> a) -> t (IntMap a) -> IntMap a
unionsWith f ms = Foldable.foldl' (unionWith f) empty ms

differenceWith :: (a -> b -> Maybe a) -> IntMap a -> IntMap b -> IntMap a
differenceWith f (IntMap m) (IntMap n) = IntMap (Map.differenceWith f m n)

differenceWithKey :: (Key -> a -> b -> Maybe a) -> IntMap a -> IntMap b -> IntMap a
differenceWithKey f (IntMap m) (IntMap n) = IntMap (Map.differenceWithKey f m n)

intersectionWith :: (a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWith f (IntMap m) (IntMap n) = IntMap (Map.intersectionWith f m n)

intersectionWithKey :: (Key -> a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWithKey f (IntMap m) (IntMap n) = IntMap (Map.intersectionWithKey f m n)

mergeWithKey ::
  (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c) ->
  IntMap a -> IntMap b -> IntMap c
mergeWithKey inBoth onlyLeft onlyRight (IntMap m) (IntMap n) =
  IntMap (Map.mergeWithKey inBoth (unwrapped onlyLeft) (unwrapped onlyRight) m n)
  where
    unwrapped f part = case f (IntMap part) of IntMap result -> result

-- Every value

map :: (a -> b) -> IntMap a -> IntMap b
map f (IntMap m) = IntMap (Map.map f m)

mapWithKey :: (Key -> a -> b) -> IntMap a -> IntMap b
mapWithKey f (IntMap m) = IntMap (Map.mapWithKey f m)

traverseWithKey :: Applicative t => (Key -> a -> t b) -> IntMap a -> t (IntMap b)
traverseWithKey f (IntMap m) = IntMap <$> Map.traverseWithKey f m

mapMaybe :: (a -> Maybe b) -> IntMap a -> IntMap b
mapMaybe f (IntMap m) = IntMap (Map.mapMaybe f m)

mapMaybeWithKey :: (Key -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybeWithKey f (IntMap m) = IntMap (Map.mapMaybeWithKey f m)

traverseMaybeWithKey :: Applicative f => (Key -> a -> f (Maybe b)) -> IntMap a -> f (IntMap b)
traverseMaybeWithKey f (IntMap m) = IntMap <$> Map.traverseMaybeWithKey f m

mapEither :: (a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEither f m = mapEitherWithKey (const f) m

mapEitherWithKey :: (Key -> a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEitherWithKey f (IntMap m) = case Map.mapEitherWithKey f m of
  (lefts, rights) -> (IntMap lefts, IntMap rights)

mapAccum :: (a -> b -> (a, c)) -> a -> IntMap b -> (a, IntMap c)
mapAccum step start (IntMap m) = IntMap <$> Map.mapAccum step start m

mapAccumWithKey, mapAccumRWithKey :: (a -> Key -> b -> (a, c)) -> a -> IntMap b -> (a, IntMap c)
mapAccumWithKey step start (IntMap m) = IntMap <$> Map.mapAccumWithKey step start m
mapAccumRWithKey step start (IntMap m) = IntMap <$> Map.mapAccumRWithKey step start m

mapKeysWith :: (a -> a -> a) -> (Key -> Key) -> IntMap a -> IntMap a
mapKeysWith combine f (IntMap m) = IntMap (Map.mapKeysWith combine f m)
