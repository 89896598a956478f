{-# LANGUAGE CPP #-}

-- | Semigroups, and wrappers that choose one for a type that has several.
module Data.Semigroup
  ( Semigroup (..), stimesMonoid, stimesIdempotent, stimesIdempotentMonoid, mtimesDefault,
    Min (..), Max (..), First (..), Last (..), WrappedMonoid (..), Arg (..), ArgMin, ArgMax,
    Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..), diff, cycle1,
  )
where

import Data.Bifunctor
import Data.List.NonEmpty ()
import Data.Monoid hiding (First (..), Last (..))
import Lamella.Monoid

stimesIdempotent :: Integral n => n -> a -> a
stimesIdempotent n x = if n <= 0 then error "stimesIdempotent: positive multiplier expected" else x

mtimesDefault :: (Integral n, Monoid a) => n -> a -> a
mtimesDefault n x = if n == 0 then mempty else stimes n x

diff :: Semigroup a => a -> Endo a
diff x = Endo (x <>)

cycle1 :: Semigroup a => a -> a
cycle1 x = let endless = x <> endless in endless

newtype Min a = Min {getMin :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Enum, Num, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Min a) where
  Min x <> Min y = Min (min x y)
  stimes = stimesIdempotent

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = maxBound

newtype Max a = Max {getMax :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Enum, Num, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Max a) where
  Max x <> Max y = Max (max x y)
  stimes = stimesIdempotent

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = minBound

newtype First a = First {getFirst :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Enum, Functor, Foldable, Traversable)

instance Semigroup (First a) where
  x <> _ = x
  stimes = stimesIdempotent

newtype Last a = Last {getLast :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Enum, Functor, Foldable, Traversable)

instance Semigroup (Last a) where
  _ <> y = y
  stimes = stimesIdempotent

newtype WrappedMonoid a = WrapMonoid {unwrapMonoid :: a} deriving (Eq, Ord, Bounded, Show, Read)

instance Monoid a => Semigroup (WrappedMonoid a) where
  WrapMonoid x <> WrapMonoid y = WrapMonoid (mappend x y)

instance Monoid a => Monoid (WrappedMonoid a) where
  mempty = WrapMonoid mempty

-- | A key, which alone is compared, and a value.
data Arg a b = Arg a b deriving (Show, Read, Functor, Foldable, Traversable)

type ArgMin a b = Min (Arg a b)

type ArgMax a b = Max (Arg a b)

instance Eq a => Eq (Arg a b) where
  Arg x _ == Arg y _ = x == y

-- | Of two with equal keys, both 'min' and 'max' give the first.
instance Ord a => Ord (Arg a b) where
  compare (Arg x _) (Arg y _) = compare x y
  max x y = if x < y then y else x

instance Bifunctor Arg where
  bimap f g (Arg x y) = Arg (f x) (g y)

#define WRAPPER Min
#include "../Lamella/wrapper.h"

#define WRAPPER Max
#include "../Lamella/wrapper.h"

#define WRAPPER First
#include "../Lamella/wrapper.h"

#define WRAPPER Last
#include "../Lamella/wrapper.h"
