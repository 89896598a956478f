{-# LANGUAGE DerivingStrategies #-}

-- | The types of "Data.IntMap" and "Data.IntSet", which wrap those of "Data.Map" and "Data.Set".
module Lamella.Keyed (Key, IntMap (..), IntSet (..), both) where

import Lamella.Map (Map)
import Lamella.Set (Set)

type Key = Int

newtype IntMap a = IntMap (Map Key a)
  deriving newtype (Eq, Ord, Show, Read, Semigroup, Monoid, Functor, Foldable)

instance Traversable IntMap where
  traverse f (IntMap m) = IntMap <$> traverse f m

newtype IntSet = IntSet (Set Key) deriving newtype (Eq, Ord, Show, Read, Semigroup, Monoid)

both :: (a -> b) -> (a, a) -> (b, b)
both wrap (x, y) = (wrap x, wrap y)
