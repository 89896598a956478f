{-# LANGUAGE CPP #-}

-- | Orders.
module Data.Ord (Ord (..), Ordering (..), comparing, Down (..)) where

import Lamella.Read (readChoice, readField, readPure, readToken)

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key x y = compare (key x) (key y)

-- | The opposite order.
newtype Down a = Down {getDown :: a}
  deriving (Eq, Semigroup, Monoid, Num, Fractional, Floating, Real, Functor, Foldable, Traversable)

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x

instance Show a => Show (Down a) where
  showsPrec precedence (Down x) = showParen (precedence > 10) (showString "Down " . showsPrec 11 x)

instance Read a => Read (Down a) where
  readsPrec = readChoice [(10, readField 11 (readToken "Down" (readPure Down)))]

instance Bounded a => Bounded (Down a) where
  minBound = Down maxBound
  maxBound = Down minBound

#define WRAPPER Down
#include "../Lamella/wrapper.h"
