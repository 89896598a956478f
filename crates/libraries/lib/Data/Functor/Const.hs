-- | The functor that ignores its argument.
module Data.Functor.Const (Const (..)) where

import Lamella.Ix (Ix)
import Lamella.Read (readChoice, readField, readPure, readToken)

newtype Const a b = Const {getConst :: a}
  deriving
    ( Eq, Ord, Bounded, Semigroup, Monoid, Num, Real, Enum, Integral, Fractional, RealFrac,
      Floating, RealFloat, Ix, Functor, Foldable, Traversable
    )

instance Show a => Show (Const a b) where
  showsPrec precedence (Const x) =
    showParen (precedence > 10) (showString "Const " . showsPrec 11 x)

instance Read a => Read (Const a b) where
  readsPrec = readChoice [(10, readField 11 (readToken "Const" (readPure Const)))]

instance Monoid a => Applicative (Const a) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)
