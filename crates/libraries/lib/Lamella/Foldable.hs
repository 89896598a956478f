{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Folds and traversals of any container.
module Lamella.Foldable
  ( Foldable (..),
    Traversable (..),
    and,
    or,
    any,
    all,
    concat,
    concatMap,
    notElem,
    mapM_,
    sequence_,
  )
where

import Lamella.Base
import Lamella.Classes
import Lamella.List
import Lamella.Monoid
import Lamella.Num
import Lamella.Types

infix 4 `elem`, `notElem`

class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  fold xs = foldMap id xs
  foldMap f xs = foldr (\x rest -> mappend (f x) rest) mempty xs
  foldMap' f xs = foldl' (\result x -> result <> f x) mempty xs
  foldr step end xs = case foldMap (Composition . step) xs of Composition f -> f end
  foldr' step end xs = foldl (\next x !result -> next (step x result)) id xs end
  foldl step start xs = case foldMap (Sequence . flip step) xs of Sequence f -> f start
  foldl' step start xs = foldr (\x next !result -> next (step result x)) (\(!x) -> x) xs start
  foldr1 step xs = nonEmpty "foldr1" (foldr (\x rest -> Just (maybe x (step x) rest)) Nothing xs)
  foldl1 step xs = nonEmpty "foldl1" (foldl (\rest x -> Just (maybe x (`step` x) rest)) Nothing xs)
  toList xs = foldr (:) [] xs
  null xs = foldr (\_ _ -> False) True xs
  length xs = foldl' (\count _ -> count + 1) 0 xs
  elem x xs = any (== x) xs
  maximum xs = nonEmpty "maximum" (foldl' (\best x -> Just $! maybe x (`max` x) best) Nothing xs)
  minimum xs = nonEmpty "minimum" (foldl' (\best x -> Just $! maybe x (`min` x) best) Nothing xs)
  sum xs = case foldMap Addition xs of Addition total -> total
  product xs = case foldMap Multiplication xs of Multiplication total -> total

nonEmpty :: String -> Maybe a -> a
nonEmpty _ (Just x) = x
nonEmpty name Nothing = error (name ++ ": empty structure")

-- The monoids of the default methods.

newtype Composition a = Composition (a -> a)

instance Semigroup (Composition a) where
  Composition f <> Composition g = Composition (f . g)

instance Monoid (Composition a) where
  mempty = Composition id

newtype Sequence a = Sequence (a -> a)

instance Semigroup (Sequence a) where
  Sequence f <> Sequence g = Sequence (g . f)

instance Monoid (Sequence a) where
  mempty = Sequence id

newtype Addition a = Addition a

instance Num a => Semigroup (Addition a) where
  Addition x <> Addition y = Addition (x + y)

instance Num a => Monoid (Addition a) where
  mempty = Addition 0

newtype Multiplication a = Multiplication a

instance Num a => Semigroup (Multiplication a) where
  Multiplication x <> Multiplication y = Multiplication (x * y)

instance Num a => Monoid (Multiplication a) where
  mempty = Multiplication 1

instance Foldable [] where
  fold xs = mconcat xs
  foldMap f xs = foldrList (\x rest -> mappend (f x) rest) mempty xs
  foldMap' f xs = foldlList' (\result x -> result <> f x) mempty xs
  foldr = foldrList
  foldr' step end xs = foldlList' (flip step) end (reverse xs)
  foldl = foldlList
  foldl' = foldlList'
  foldr1 = foldr1List
  foldl1 step (x : xs) = foldlList step x xs
  foldl1 _ [] = emptyList "foldl1"
  toList xs = xs
  null = nullList
  length = lengthList
  elem = elemList
  maximum (x : xs) = foldlList' max x xs
  maximum [] = emptyList "maximum"
  minimum (x : xs) = foldlList' min x xs
  minimum [] = emptyList "minimum"
  sum xs = foldlList' (+) 0 xs
  product xs = foldlList' (*) 1 xs

instance Foldable Maybe where
  foldMap f m = maybe mempty f m
  foldr step end m = maybe end (`step` end) m
  foldl step start m = maybe start (step start) m

instance Foldable ((,) a) where
  foldMap f (_, x) = f x
  foldr step end (_, x) = step x end

and, or :: Foldable t => t Bool -> Bool
and xs = foldr (&&) True xs
or xs = foldr (||) False xs

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any holds xs = foldr (\x rest -> holds x || rest) False xs
all holds xs = foldr (\x rest -> holds x && rest) True xs

concat :: Foldable t => t [a] -> [a]
concat xs = [y | ys <- toList xs, y <- ys]

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f xs = concatMapList f (toList xs)

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x xs = not (x `elem` xs)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f xs = foldr (\x rest -> f x >> rest) (return ()) xs

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ xs = foldr (>>) (return ()) xs

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f xs = sequenceA (fmap f xs)
  sequenceA xs = traverse id xs
  mapM f xs = traverse f xs
  sequence xs = sequenceA xs

instance Traversable [] where
  traverse f xs = foldrList (\x rest -> liftA2 (:) (f x) rest) (pure []) xs
  sequenceA xs = traverse id xs
  mapM f xs = traverse f xs
  sequence xs = traverse id xs

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse f (Just x) = fmap Just (f x)

instance Traversable ((,) a) where
  traverse f (x, y) = fmap ((,) x) (f y)
