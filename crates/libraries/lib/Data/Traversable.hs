-- | Containers that can be visited from left to right with effects.
module Data.Traversable
  ( Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault,
  )
where

import Lamella.Base (Applicative (..))

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for xs f = traverse f xs

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM xs f = mapM f xs

-- | A state that is passed lazily from left to right.
newtype Forwards s a = Forwards (s -> (s, a))

instance Functor (Forwards s) where
  fmap f (Forwards m) = Forwards (\s -> let (s', x) = m s in (s', f x))

instance Applicative (Forwards s) where
  pure x = Forwards (\s -> (s, x))
  liftA2 f (Forwards m) (Forwards n) =
    Forwards (\s -> let (s', x) = m s; (s'', y) = n s' in (s'', f x y))

-- | Effects in the opposite order.
newtype Backwards f a = Backwards (f a)

instance Functor f => Functor (Backwards f) where
  fmap f (Backwards m) = Backwards (fmap f m)

instance Applicative f => Applicative (Backwards f) where
  pure x = Backwards (pure x)
  liftA2 f (Backwards m) (Backwards n) = Backwards (liftA2 (flip f) n m)

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL step start xs = case traverse (\x -> Forwards (`step` x)) xs of
  Forwards run -> run start
mapAccumR step start xs = case traverse (\x -> Backwards (Forwards (`step` x))) xs of
  Backwards (Forwards run) -> run start

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f xs = traverse (\x _ -> f x) xs ()

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f xs = fst (traverse (\x -> (f x, ())) xs)
