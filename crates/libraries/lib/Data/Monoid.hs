-- | Monoids, and wrappers that choose one for a type that has several.
module Data.Monoid
  ( Monoid (..), (<>), Dual (..), Endo (..), All (..), Any (..),
    Sum (..), Product (..), First (..), Last (..),
  )
where

import Lamella.Base ((<|>))
import Lamella.Monoid (Semigroup (..), stimesIdempotentMonoid, stimesMonoid)

newtype Dual a = Dual {getDual :: a} deriving (Eq, Ord, Bounded, Show, Read)

instance Semigroup a => Semigroup (Dual a) where
  Dual x <> Dual y = Dual (y <> x)
  stimes n (Dual x) = Dual (stimes n x)

instance Monoid a => Monoid (Dual a) where
  mempty = Dual mempty

instance Functor Dual where
  fmap f (Dual x) = Dual (f x)

newtype Endo a = Endo {appEndo :: a -> a}

instance Semigroup (Endo a) where
  Endo f <> Endo g = Endo (f . g)
  stimes = stimesMonoid

instance Monoid (Endo a) where
  mempty = Endo id

newtype All = All {getAll :: Bool} deriving (Eq, Ord, Bounded, Show, Read)

instance Semigroup All where
  All x <> All y = All (x && y)
  stimes = stimesIdempotentMonoid

instance Monoid All where
  mempty = All True

newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Bounded, Show, Read)

instance Semigroup Any where
  Any x <> Any y = Any (x || y)
  stimes = stimesIdempotentMonoid

instance Monoid Any where
  mempty = Any False

newtype Sum a = Sum {getSum :: a} deriving (Eq, Ord, Bounded, Show, Read)

instance Num a => Semigroup (Sum a) where
  (<>) = (+)
  stimes n x = fromIntegral n * x

instance Num a => Monoid (Sum a) where
  mempty = Sum 0

instance Functor Sum where
  fmap f (Sum x) = Sum (f x)

instance Num a => Num (Sum a) where
  Sum x + Sum y = Sum (x + y)
  Sum x - Sum y = Sum (x - y)
  Sum x * Sum y = Sum (x * y)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Sum (fromInteger n)

newtype Product a = Product {getProduct :: a} deriving (Eq, Ord, Bounded, Show, Read)

instance Num a => Semigroup (Product a) where
  (<>) = (*)
  stimes n x = x ^ n

instance Num a => Monoid (Product a) where
  mempty = Product 1

instance Functor Product where
  fmap f (Product x) = Product (f x)

instance Num a => Num (Product a) where
  Product x + Product y = Product (x + y)
  Product x - Product y = Product (x - y)
  Product x * Product y = Product (x * y)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Product (fromInteger n)

newtype First a = First {getFirst :: Maybe a} deriving (Eq, Ord, Show, Read)

instance Semigroup (First a) where
  First x <> First y = First (x <|> y)
  stimes = stimesIdempotentMonoid

instance Monoid (First a) where
  mempty = First Nothing

instance Functor First where
  fmap f (First x) = First (fmap f x)

newtype Last a = Last {getLast :: Maybe a} deriving (Eq, Ord, Show, Read)

instance Semigroup (Last a) where
  Last x <> Last y = Last (y <|> x)
  stimes = stimesIdempotentMonoid

instance Monoid (Last a) where
  mempty = Last Nothing

instance Functor Last where
  fmap f (Last x) = Last (fmap f x)
