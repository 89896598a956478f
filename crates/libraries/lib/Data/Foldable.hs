-- | Containers that can be folded.
module Data.Foldable
  ( Foldable (..), foldrM, foldlM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum,
    concat, concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find,
  )
where

import Lamella.Base (Alternative (..), MonadPlus)
import Lamella.Foldable (Foldable (..))

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM step end xs = foldl (\next x result -> step x result >>= next) return xs end

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM step start xs = go start (toList xs)
  where
    go result [] = return result
    go result (y : ys) = step result y >>= \next -> go next ys

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f xs = foldr (\x rest -> f x *> rest) (pure ()) xs

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ xs f = traverse_ f xs

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ xs = foldr (*>) (pure ()) xs

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum xs = foldr (<|>) empty xs

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum xs = asum xs

-- | Of equal elements, the last is the greatest and the first is the least.
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order xs = best "maximumBy" (\x y -> case order x y of GT -> x; _ -> y) (toList xs)
minimumBy order xs = best "minimumBy" (\x y -> case order x y of GT -> y; _ -> x) (toList xs)

best :: String -> (a -> a -> a) -> [a] -> a
best _ choose (x : xs) = foldl' choose x xs
best name _ [] = error (name ++ ": empty structure")

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find wanted xs = foldr (\x rest -> if wanted x then Just x else rest) Nothing xs
