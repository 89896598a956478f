{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Functions on functions, and the classes from Functor to MonadPlus.
module Lamella.Base where

import Lamella.Classes
import Lamella.Types

infixr 9 .
infixr 5 ++
infixl 4 <$, <$>, <*>, *>, <*
infixl 3 <|>
infixl 1 >>=, >>
infixr 1 =<<
infixr 0 $, $!

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g = \x -> f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

($) :: (a -> b) -> a -> b
f $ x = f x

($!) :: (a -> b) -> a -> b
f $! !x = f x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step start = go start
  where
    go x = if done x then x else go (step x)

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe nothing _ Nothing = nothing
maybe _ just (Just x) = just x

-- A function that takes a function keeps its loop in a local `go`. It is then not recursive
-- itself, so the optimiser can inline it where the argument is known.

map :: (a -> b) -> [a] -> [b]
map f list = go list
  where
    go [] = []
    go (x : xs) = f x : go xs

foldrList :: (a -> b -> b) -> b -> [a] -> b
foldrList step end list = go list
  where
    go [] = end
    go (x : xs) = step x (go xs)

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

concatMapList :: (a -> [b]) -> [a] -> [b]
concatMapList f list = [y | x <- list, y <- f x]

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (const x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  m <*> n = liftA2 id m n
  liftA2 f m n = fmap f m <*> n
  m *> n = (id <$ m) <*> n
  m <* n = liftA2 const m n

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some m = more where more = liftA2 (:) m (more <|> pure [])
  many m = rest where rest = liftA2 (:) m rest <|> pure []

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

void :: Functor f => f a -> f ()
void m = () <$ m

when :: Applicative f => Bool -> f () -> f ()
when condition m = if condition then m else pure ()

unless :: Applicative f => Bool -> f () -> f ()
unless condition m = when (not condition) m

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure = Just
  Just f <*> m = fmap f m
  Nothing <*> _ = Nothing
  liftA2 f (Just x) (Just y) = Just (f x y)
  liftA2 _ _ _ = Nothing
  Just _ *> m = m
  Nothing *> _ = Nothing

instance Monad Maybe where
  Just x >>= f = f x
  Nothing >>= _ = Nothing
  (>>) = (*>)

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  m <|> _ = m

instance MonadPlus Maybe

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  fs <*> xs = [f x | f <- fs, x <- xs]
  liftA2 f xs ys = [f x y | x <- xs, y <- ys]
  xs *> ys = concatMapList (const ys) xs

instance Monad [] where
  xs >>= f = concatMapList f xs
  (>>) = (*>)

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure = const
  f <*> g = \r -> f r (g r)
  liftA2 f g h = \r -> f (g r) (h r)

instance Monad ((->) r) where
  f >>= g = \r -> g (f r) r

instance Functor ((,) a) where
  fmap f (x, y) = (x, f y)

instance Functor ((,,) a b) where
  fmap f (x, y, z) = (x, y, f z)

instance Functor ((,,,) a b c) where
  fmap f (w, x, y, z) = (w, x, y, f z)

runIO :: IO a -> World -> Result a
runIO (IO action) = action

instance Functor IO where
  fmap f m = IO (\world -> case runIO m world of Result x -> Result (f x))
  x <$ m = IO (\world -> case runIO m world of Result _ -> Result x)

instance Applicative IO where
  pure x = IO (\world -> Result x)
  m <*> n = m >>= \f -> fmap f n
  liftA2 f m n = m >>= \x -> fmap (f x) n
  m *> n = IO (\world -> case runIO m world of Result _ -> runIO n world)
  m <* n = m >>= \x -> x <$ n

instance Monad IO where
  m >>= f = IO (\world -> case runIO m world of Result x -> runIO (f x) world)
  (>>) = (*>)
  return = pure
