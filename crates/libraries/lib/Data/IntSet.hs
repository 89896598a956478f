-- | "Data.Set" for elements that are 'Int's. The operations that choose the type of the elements
-- are given again at 'Int', so that it is inferred. Everything that is defined here is public.
module Data.IntSet (module Data.IntSet, module Data.Set, IntSet, Key) where

import Data.Set hiding
  ( Set, cartesianProduct, deleteAt, disjointUnion, drop, dropWhileAntitone, elemAt, empty,
    findIndex, fromAscList, fromDescList, fromDistinctAscList, fromDistinctDescList, fromList,
    lookupIndex, lookupMax, lookupMin, map, mapMonotonic, powerSet, singleton, spanAntitone,
    splitAt, take, takeWhileAntitone, valid,
  )
import qualified Data.Set as Set
import Lamella.IntMap (IntSet, Key)
import Prelude hiding (map)

empty :: IntSet
empty = Set.empty

singleton :: Key -> IntSet
singleton x = Set.singleton x

fromList, fromAscList, fromDistinctAscList :: [Key] -> IntSet
fromList xs = Set.fromList xs
fromAscList xs = Set.fromAscList xs
fromDistinctAscList xs = Set.fromDistinctAscList xs

map, mapMonotonic :: (Key -> Key) -> IntSet -> IntSet
map f s = Set.map f s
mapMonotonic f s = Set.mapMonotonic f s
