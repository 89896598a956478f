{-# LANGUAGE BangPatterns #-}

-- | "Data.Map.Lazy" for keys that are 'Int's. Everything that is defined here is public.
module Data.IntMap.Lazy
  ( module Data.IntMap.Lazy, module Data.Map.Lazy, IntMap, Key, empty, (!), mapKeys,
    mapKeysMonotonic,
  )
where

import Data.Map.Lazy hiding
  ( Map, deleteAt, drop, dropWhileAntitone, elemAt, empty, findIndex, fromAscList, fromAscListWith,
    fromAscListWithKey, fromDescList, fromDescListWith, fromDescListWithKey, fromDistinctAscList,
    fromDistinctDescList, fromList, fromListWith, fromListWithKey, lookupIndex, mapKeys,
    mapKeysMonotonic, mapKeysWith, singleton, spanAntitone, splitAt, take, takeWhileAntitone,
    updateAt, updateLookupWithKey, valid, (!),
  )
import qualified Data.Map.Lazy as Map
import Lamella.IntMap

singleton :: Key -> a -> IntMap a
singleton k x = Map.singleton k x

fromList, fromAscList, fromDistinctAscList :: [(Key, a)] -> IntMap a
fromList entries = Map.fromList entries
fromAscList entries = Map.fromAscList entries
fromDistinctAscList entries = Map.fromDistinctAscList entries

fromListWith, fromAscListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f entries = Map.fromListWith f entries
fromAscListWith f entries = Map.fromAscListWith f entries

fromListWithKey, fromAscListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWithKey f entries = Map.fromListWithKey f entries
fromAscListWithKey f entries = Map.fromAscListWithKey f entries

mapKeysWith :: (a -> a -> a) -> (Key -> Key) -> IntMap a -> IntMap a
mapKeysWith combine f m = Map.mapKeysWith combine f m

-- | Gives the old value, where that of "Data.Map" gives the new one.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f key m = let !changed = updateWithKey f key m in (m !? key, changed)
