-- | An 'IntMap' is a 'Map' whose keys are 'Int's, and has the same operations. Those that choose
-- the type of the keys are given again at 'Int', so that it is inferred as it is for a type of
-- its own. These are the ones that the lazy and the strict interface share.
module Lamella.IntMap (IntMap, IntSet, Key, empty, (!), mapKeys, mapKeysMonotonic) where

import Lamella.Map (Map)
import qualified Lamella.Map as Map
import Lamella.Set (Set)

infixl 9 !

type Key = Int

type IntMap = Map Key

type IntSet = Set Key

empty :: IntMap a
empty = Map.empty

(!) :: IntMap a -> Key -> a
m ! key = Map.findWithDefault (error complaint) key m
  where
    complaint = "IntMap.!: key " ++ show key ++ " is not an element of the map"

mapKeys, mapKeysMonotonic :: (Key -> Key) -> IntMap a -> IntMap a
mapKeys f m = Map.mapKeys f m
mapKeysMonotonic f m = Map.mapKeysMonotonic f m
