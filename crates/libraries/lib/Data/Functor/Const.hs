-- | The functor that ignores its argument.
module Data.Functor.Const (Const (..)) where

import Lamella.Read (readChoice, readField, readPure, readToken)

newtype Const a b = Const {getConst :: a} deriving (Eq, Ord, Bounded)

instance Show a => Show (Const a b) where
  showsPrec precedence (Const x) =
    showParen (precedence > 10) (showString "Const " . showsPrec 11 x)

instance Read a => Read (Const a b) where
  readsPrec = readChoice [(10, readField 11 (readToken "Const" (readPure Const)))]

instance Semigroup a => Semigroup (Const a b) where
  Const x <> Const y = Const (x <> y)

instance Monoid a => Monoid (Const a b) where
  mempty = Const mempty

instance Functor (Const a) where
  fmap _ (Const x) = Const x

instance Monoid a => Applicative (Const a) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)

instance Foldable (Const a) where
  foldr _ end _ = end

instance Traversable (Const a) where
  traverse _ (Const x) = pure (Const x)
