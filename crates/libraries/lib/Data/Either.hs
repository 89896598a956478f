{-# LANGUAGE NoImplicitPrelude #-}

-- | Values of one type or another.
module Data.Either
  ( Either (..),
    either,
    lefts,
    rights,
    partitionEithers,
    isLeft,
    isRight,
    fromLeft,
    fromRight,
  )
where

import Lamella.Base
import Lamella.Classes
import Lamella.Foldable
import Lamella.Monoid
import Lamella.Read
import Lamella.Show
import Lamella.Types

data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read)

either :: (a -> c) -> (b -> c) -> Either a b -> c
either left _ (Left x) = left x
either _ right (Right y) = right y

lefts :: [Either a b] -> [a]
lefts values = [x | Left x <- values]

rights :: [Either a b] -> [b]
rights values = [y | Right y <- values]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers values = foldr add ([], []) values
  where
    add (Left x) ~(xs, ys) = (x : xs, ys)
    add (Right y) ~(xs, ys) = (xs, y : ys)

isLeft, isRight :: Either a b -> Bool
isLeft value = either (const True) (const False) value
isRight value = not (isLeft value)

fromLeft :: a -> Either a b -> a
fromLeft fallback value = either id (const fallback) value

fromRight :: b -> Either a b -> b
fromRight fallback value = either (const fallback) id value

instance Functor (Either a) where
  fmap _ (Left x) = Left x
  fmap f (Right y) = Right (f y)

instance Applicative (Either a) where
  pure = Right
  Left x <*> _ = Left x
  Right f <*> m = fmap f m
  Left x *> _ = Left x
  Right _ *> m = m

instance Monad (Either a) where
  Left x >>= _ = Left x
  Right y >>= f = f y

instance Foldable (Either a) where
  foldMap f value = either (const mempty) f value
  foldr step end value = either (const end) (`step` end) value

instance Traversable (Either a) where
  traverse _ (Left x) = pure (Left x)
  traverse f (Right y) = fmap Right (f y)

instance Semigroup (Either a b) where
  Left _ <> y = y
  x <> _ = x
