{-# LANGUAGE BangPatterns #-}

-- | The weight-balanced search tree under maps and sets, after Adams, "Efficient sets: a balancing
-- act". Keys ascend from left to right, and where two siblings hold two keys or more between them,
-- neither holds over three times as many as the other.
module Lamella.Balanced
  ( Map (..), size, leaf, node, rebalance, link, linkMaybe, append, withLeast, withGreatest,
    withSplit, firstWhere, lastWhere, insert, union, fromList, fromDistinctAscList, toList,
    collapse, mapWithKey, traverseWithKey, foldMapWithKey, foldrWithKey, foldlWithKey,
    foldrWithKey', foldlWithKey', showsFromList, readsFromList,
  )
where

import qualified Data.Foldable as Foldable

data Map k a = Bin !Int !k a !(Map k a) !(Map k a) | Tip

instance (Eq k, Eq a) => Eq (Map k a) where
  m == n = size m == size n && toList m == toList n

instance (Ord k, Ord a) => Ord (Map k a) where
  compare m n = compare (toList m) (toList n)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec precedence m = showsFromList precedence (toList m)

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec precedence = readsFromList fromList precedence

instance Ord k => Semigroup (Map k a) where
  m <> n = m `union` n

instance Ord k => Monoid (Map k a) where
  mempty = Tip
  mconcat ms = Foldable.foldl' union Tip ms

instance Functor (Map k) where
  fmap f m = mapWithKey (\_ x -> f x) m

instance Foldable (Map k) where
  foldMap f m = foldMapWithKey (\_ x -> f x) m
  foldr step end m = foldrWithKey (\_ x rest -> step x rest) end m
  foldl step start m = foldlWithKey (\rest _ x -> step rest x) start m
  foldr' step end m = foldrWithKey' (\_ x rest -> step x rest) end m
  foldl' step start m = foldlWithKey' (\rest _ x -> step rest x) start m
  length m = size m
  null m = size m == 0
  sum m = Foldable.foldl' (+) 0 m
  product m = Foldable.foldl' (*) 1 m

instance Traversable (Map k) where
  traverse f m = traverseWithKey (\_ x -> f x) m

-- | Every container is written as @fromList@ and a list.
showsFromList :: Show a => Int -> [a] -> ShowS
showsFromList precedence xs = showParen (precedence > 10) (showString "fromList " . shows xs)

readsFromList :: Read a => ([a] -> b) -> Int -> ReadS b
readsFromList build precedence = readParen (precedence > 10) $ \text ->
  [(build xs, rest) | ("fromList", list) <- lex text, (xs, rest) <- reads list]

-- Keeping the balance

size :: Map k a -> Int
size (Bin n _ _ _ _) = n
size Tip = 0

leaf :: k -> a -> Map k a
leaf k x = Bin 1 k x Tip Tip

-- | For sides that are in balance.
node :: k -> a -> Map k a -> Map k a -> Map k a
node k x l r = Bin (size l + size r + 1) k x l r

-- | For sides that were in balance until one of them gained or lost a key.
rebalance :: k -> a -> Map k a -> Map k a -> Map k a
rebalance k x l r
  | left + right < 2 = Bin (left + right + 1) k x l r
  | right > 3 * left = rotateLeft k x l r
  | left > 3 * right = rotateRight k x l r
  | otherwise = Bin (left + right + 1) k x l r
  where
    !left = size l
    !right = size r

rotateLeft, rotateRight :: k -> a -> Map k a -> Map k a -> Map k a
rotateLeft k x l (Bin _ rk rx inner outer) = case inner of
  Bin n ik ix a b | n >= 2 * size outer -> node ik ix (node k x l a) (node rk rx b outer)
  _ -> node rk rx (node k x l inner) outer
rotateLeft k x l Tip = node k x l Tip
rotateRight k x (Bin _ lk lx outer inner) r = case inner of
  Bin n ik ix a b | n >= 2 * size outer -> node ik ix (node lk lx outer a) (node k x b r)
  _ -> node lk lx outer (node k x inner r)
rotateRight k x Tip r = node k x Tip r

-- | For sides of any size.
link :: k -> a -> Map k a -> Map k a -> Map k a
link k x l r
  | Bin n rk rx a b <- r, n > 3 * size l = rebalance rk rx (link k x l a) b
  | Bin n lk lx a b <- l, n > 3 * size r = rebalance lk lx a (link k x b r)
  | otherwise = node k x l r

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k (Just x) l r = link k x l r
linkMaybe _ Nothing l r = append l r

-- | Every key of the first must be less than every key of the second.
append :: Map k a -> Map k a -> Map k a
append Tip r = r
append l r = withLeast l (\k x rest -> link k x l rest) r

data View k a = View !k a !(Map k a)

-- | Passes on the entry at one end, and the others.
withLeast, withGreatest :: b -> (k -> a -> Map k a -> b) -> Map k a -> b
withLeast none _ Tip = none
withLeast _ some (Bin _ k x l r) = case least k x l r of View j y rest -> some j y rest
withGreatest none _ Tip = none
withGreatest _ some (Bin _ k x l r) = case greatest k x l r of View j y rest -> some j y rest

least, greatest :: k -> a -> Map k a -> Map k a -> View k a
least k x Tip r = View k x r
least k x (Bin _ lk lx a b) r = case least lk lx a b of
  View j y l -> View j y (rebalance k x l r)
greatest k x l Tip = View k x l
greatest k x l (Bin _ rk rx a b) = case greatest rk rx a b of
  View j y r -> View j y (rebalance k x l r)

data Split k a = Split !(Map k a) !(Maybe a) !(Map k a)

-- | Passes on what is below a key, at it and above it.
withSplit :: Ord k => k -> Map k a -> (Map k a -> Maybe a -> Map k a -> b) -> b
withSplit key m next = case cut key m of Split below found above -> next below found above

cut :: Ord k => k -> Map k a -> Split k a
cut !_ Tip = Split Tip Nothing Tip
cut key (Bin _ k x l r) = case compare key k of
  LT -> case cut key l of Split below found above -> Split below found (link k x above r)
  GT -> case cut key r of Split below found above -> Split (link k x l below) found above
  EQ -> Split l (Just x) r

-- | The test must hold of all keys from some key on, or for 'lastWhere' up to some key.
firstWhere, lastWhere :: (k -> Bool) -> Map k a -> Maybe (k, a)
firstWhere holds m = go Tip m
  where
    go best Tip = root best
    go best here@(Bin _ k _ l r) = if holds k then go here l else go best r
lastWhere holds m = go Tip m
  where
    go best Tip = root best
    go best here@(Bin _ k _ l r) = if holds k then go here r else go best l

root :: Map k a -> Maybe (k, a)
root (Bin _ k x _ _) = Just (k, x)
root Tip = Nothing

-- What the instances need

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !key new Tip = leaf key new
insert key new (Bin n k x l r) = case compare key k of
  LT -> rebalance k x (insert key new l) r
  GT -> rebalance k x l (insert key new r)
  EQ -> Bin n key new l r

union :: Ord k => Map k a -> Map k a -> Map k a
union m Tip = m
union Tip n = n
union (Bin _ k x l r) n = withSplit k n $ \below _ above ->
  link k x (l `union` below) (r `union` above)

-- | Linear for as long as the keys ascend.
fromList :: Ord k => [(k, a)] -> Map k a
fromList entries = go Bottom entries
  where
    go !stack ((k, x) : rest@((next, _) : _)) | k < next = go (push k x stack) rest
    go stack rest = Foldable.foldl' (\m (k, x) -> insert k x m) (finish stack) rest

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList entries = finish (Foldable.foldl' (\s (k, x) -> push k x s) Bottom entries)

-- | Entries that wait for a right side, each with its left side: a perfect tree, smaller than
-- those under it. Pushing carries as a binary counter does.
data Stack k a = Bottom | Waiting !k a !(Map k a) !(Stack k a)

push :: k -> a -> Stack k a -> Stack k a
push key new stack = carry Tip stack
  where
    carry !r (Waiting k x l rest) | size l == size r = carry (node k x l r) rest
    carry r rest = Waiting key new r rest

finish :: Stack k a -> Map k a
finish stack = go Tip stack
  where
    go !r (Waiting k x l rest) = go (link k x l r) rest
    go r Bottom = r

-- | Makes one entry of each run of equal keys. The function is given the later entry first.
collapse :: Eq k => (k -> a -> a -> (k, a)) -> [(k, a)] -> [(k, a)]
collapse f entries = go entries
  where
    go ((k, x) : (j, y) : rest) | k == j = go (f j y x : rest)
    go (entry : rest) = entry : go rest
    go [] = []

toList :: Map k a -> [(k, a)]
toList m = foldrWithKey (\k x rest -> (k, x) : rest) [] m

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin n k x l r) = Bin n k (f k x) (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey f m = go m
  where
    go Tip = pure Tip
    go (Bin 1 k x _ _) = leaf k <$> f k x
    go (Bin n k x l r) = flip (Bin n k) <$> go l <*> f k x <*> go r

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f m = go m
  where
    go Tip = mempty
    go (Bin 1 k x _ _) = f k x
    go (Bin _ k x l r) = go l <> (f k x <> go r)

foldrWithKey, foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey step end m = go end m
  where
    go rest Tip = rest
    go rest (Bin _ k x l r) = go (step k x (go rest r)) l
foldrWithKey' step end m = go end m
  where
    go !rest Tip = rest
    go rest (Bin _ k x l r) = let !right = go rest r in go (step k x right) l

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey step start m = go start m
  where
    go rest Tip = rest
    go rest (Bin _ k x l r) = go (step (go rest l) k x) r
foldlWithKey' step start m = go start m
  where
    go !rest Tip = rest
    go rest (Bin _ k x l r) = let !left = go rest l in go (step left k x) r
