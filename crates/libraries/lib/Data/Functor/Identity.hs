-- | The monad with no effect.
module Data.Functor.Identity (Identity (..)) where

import Lamella.Read (readChoice, readField, readPure, readToken)

newtype Identity a = Identity {runIdentity :: a} deriving (Eq, Ord, Bounded)

instance Show a => Show (Identity a) where
  showsPrec precedence (Identity x) =
    showParen (precedence > 10) (showString "Identity " . showsPrec 11 x)

instance Read a => Read (Identity a) where
  readsPrec = readChoice [(10, readField 11 (readToken "Identity" (readPure Identity)))]

instance Semigroup a => Semigroup (Identity a) where
  Identity x <> Identity y = Identity (x <> y)

instance Monoid a => Monoid (Identity a) where
  mempty = Identity mempty

instance Functor Identity where
  fmap f (Identity x) = Identity (f x)

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= f = f x

instance Foldable Identity where
  foldr step end (Identity x) = step x end

instance Traversable Identity where
  traverse f (Identity x) = Identity <$> f x
