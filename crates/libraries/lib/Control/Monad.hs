-- | Control structures for any monad.
module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..),
    mapM, mapM_, forM, forM_, sequence, sequence_, (=<<), (>=>), (<=<), forever, void,
    join, msum, mfilter, filterM, mapAndUnzipM, zipWithM, zipWithM_, foldM, foldM_,
    replicateM, replicateM_, guard, when, unless,
    liftM, liftM2, liftM3, liftM4, liftM5, ap, (<$!>),
  )
where

import Data.Foldable (foldlM, forM_, msum, sequenceA_)
import Data.Traversable (forM)
import Lamella.Base (Alternative (..), Applicative (..), MonadPlus (..), unless, void, when)

infixl 4 <$!>
infixr 1 >=>, <=<

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
f >=> g = \x -> f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
g <=< f = f >=> g

forever :: Applicative f => f a -> f b
forever m = loop where loop = m *> loop

join :: Monad m => m (m a) -> m a
join m = m >>= id

guard :: Alternative f => Bool -> f ()
guard condition = if condition then pure () else empty

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter keep m = m >>= \x -> if keep x then return x else mzero

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM keep xs = foldr (\x -> liftA2 (\kept -> if kept then (x :) else id) (keep x)) (pure []) xs

mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = unzip <$> traverse f xs

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM step start xs = foldlM step start xs

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ step start xs = void (foldlM step start xs)

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM count m = go count
  where
    go n = if n <= 0 then pure [] else liftA2 (:) m (go (n - 1))

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ count m = go count
  where
    go n = if n <= 0 then pure () else m *> go (n - 1)

liftM :: Monad m => (a -> b) -> m a -> m b
liftM f m = m >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f a b = a >>= \x -> liftM (f x) b

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f a b c = a >>= \x -> liftM2 (f x) b c

liftM4 :: Monad m => (a -> b -> c -> d -> e) -> m a -> m b -> m c -> m d -> m e
liftM4 f a b c d = a >>= \x -> liftM3 (f x) b c d

liftM5 :: Monad m => (a -> b -> c -> d -> e -> f) -> m a -> m b -> m c -> m d -> m e -> m f
liftM5 f a b c d e = a >>= \x -> liftM4 (f x) b c d e

ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> liftM f n

(<$!>) :: Monad m => (a -> b) -> m a -> m b
f <$!> m = m >>= \x -> return $! f x
