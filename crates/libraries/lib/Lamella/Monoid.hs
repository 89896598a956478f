{-# LANGUAGE NoImplicitPrelude #-}

-- | Semigroups and monoids.
module Lamella.Monoid where

import Lamella.Base
import Lamella.Classes
import Lamella.Num
import Lamella.Real
import Lamella.Types

infixr 6 <>
infixr 5 :|

-- | Its other instances are in Data.List.NonEmpty.
data NonEmpty a = a :| [a] deriving (Eq, Ord)

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral n => n -> a -> a
  sconcat (first :| others) = go first others
    where
      go x [] = x
      go x (y : ys) = x <> go y ys
  stimes count x
    | count <= 0 = error "stimes: positive multiplier expected"
    | otherwise = doubling count x

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat xs = foldrList mappend mempty xs

-- | Definitions of 'stimes' that allow zero.
stimesMonoid, stimesIdempotentMonoid :: (Integral n, Monoid a) => n -> a -> a
stimesMonoid n x
  | n < 0 = error "stimesMonoid: negative multiplier"
  | otherwise = if n == 0 then mempty else doubling n x
stimesIdempotentMonoid n x
  | n < 0 = error "stimesIdempotentMonoid: negative multiplier"
  | otherwise = if n == 0 then mempty else x

-- | Joins a positive number of copies, in a logarithmic number of steps.
doubling :: (Integral n, Semigroup a) => n -> a -> a
doubling n x
  | n == 1 = x
  | even n = half
  | otherwise = half <> x
  where
    half = doubling (n `quot` 2) (x <> x)

instance Semigroup [a] where
  (<>) = (++)
  stimes count xs
    | count < 0 = error "stimes: [], negative multiplier"
    | otherwise = go count
    where
      go n = if n == 0 then [] else xs ++ go (n - 1)

instance Monoid [a] where
  mempty = []
  mconcat xs = concatMapList id xs

instance Semigroup Ordering where
  (<>) = thenCompare
  stimes = stimesIdempotentMonoid

instance Monoid Ordering where
  mempty = EQ

instance Semigroup () where
  _ <> _ = ()
  stimes _ _ = ()

instance Monoid () where
  mempty = ()
  mconcat _ = ()

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> y = y
  x <> Nothing = x
  Just x <> Just y = Just (x <> y)
  stimes _ Nothing = Nothing
  stimes n (Just x)
    | n < 0 = error "stimes: Maybe, negative multiplier"
    | otherwise = if n == 0 then Nothing else Just (stimes n x)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x
  stimes n f = \x -> stimes n (f x)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (a', b') = (a <> a', b <> b')
  stimes n (a, b) = (stimes n a, stimes n b)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (a', b', c') = (a <> a', b <> b', c <> c')
  stimes n (a, b, c) = (stimes n a, stimes n b, stimes n c)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (a', b', c', d') = (a <> a', b <> b', c <> c', d <> d')
  stimes n (a, b, c, d) = (stimes n a, stimes n b, stimes n c, stimes n d)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)

instance
  (Semigroup a, Semigroup b, Semigroup c, Semigroup d, Semigroup e) =>
  Semigroup (a, b, c, d, e)
  where
  (a, b, c, d, e) <> (a', b', c', d', e') = (a <> a', b <> b', c <> c', d <> d', e <> e')
  stimes n (a, b, c, d, e) = (stimes n a, stimes n b, stimes n c, stimes n d, stimes n e)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)

instance Monoid a => Applicative ((,) a) where
  pure x = (mempty, x)
  (u, f) <*> (v, x) = (u <> v, f x)

instance Monoid a => Monad ((,) a) where
  (u, x) >>= f = case f x of (v, y) -> (u <> v, y)
