{-# LANGUAGE CPP #-}

-- | The monad with no effect.
module Data.Functor.Identity (Identity (..)) where

import Lamella.Ix (Ix)
import Lamella.Read (readChoice, readField, readPure, readToken)

newtype Identity a = Identity {runIdentity :: a}
  deriving
    ( Eq, Ord, Bounded, Semigroup, Monoid, Num, Real, Enum, Integral, Fractional, RealFrac,
      Floating, RealFloat, Ix, Functor, Foldable, Traversable
    )

instance Show a => Show (Identity a) where
  showsPrec precedence (Identity x) =
    showParen (precedence > 10) (showString "Identity " . showsPrec 11 x)

instance Read a => Read (Identity a) where
  readsPrec = readChoice [(10, readField 11 (readToken "Identity" (readPure Identity)))]

#define WRAPPER Identity
#include "../../Lamella/wrapper.h"
