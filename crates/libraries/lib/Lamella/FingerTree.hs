{-# LANGUAGE BangPatterns #-}

-- | Sequences, after Hinze and Paterson, "Finger trees: a simple general-purpose data structure".
-- The nodes of a tree all have one height: none at the top, and one more in each middle. The types
-- do not say so, so that no operation needs a dictionary. A middle is lazy, which keeps the ends
-- at amortised constant time even when a sequence is used more than once.
module Lamella.FingerTree
  ( Seq (Empty), (<|), (|>), (><), singleton, fromList, replicate, withFirst, withLast, withAt,
    withSplit, modifyAt, mapWithIndex,
  )
where

import Control.Applicative (Alternative (..))
import Control.Monad (MonadPlus)
import Data.Foldable (Foldable (..))
import Data.String (IsString (..))
import Lamella.Balanced (readsFromList, showsFromList)
import Prelude hiding (replicate)

infixr 5 <|, ><
infixl 5 |>

data Seq a = Empty | Single !(Node a) | Deep !Int !(Digit a) (Seq a) !(Digit a)

data Node a = Leaf a | Pair !Int !(Node a) !(Node a) | Triple !Int !(Node a) !(Node a) !(Node a)

data Digit a
  = One !(Node a)
  | Two !(Node a) !(Node a)
  | Three !(Node a) !(Node a) !(Node a)
  | Four !(Node a) !(Node a) !(Node a) !(Node a)

instance Eq a => Eq (Seq a) where
  xs == ys = size xs == size ys && toList xs == toList ys

instance Ord a => Ord (Seq a) where
  compare xs ys = compare (toList xs) (toList ys)

instance Show a => Show (Seq a) where
  showsPrec precedence xs = showsFromList precedence (toList xs)

instance Read a => Read (Seq a) where
  readsPrec precedence = readsFromList fromList precedence

instance IsString (Seq Char) where
  fromString text = fromList text

instance Semigroup (Seq a) where
  xs <> ys = xs >< ys

instance Monoid (Seq a) where
  mempty = Empty

instance Functor Seq where
  fmap f xs = mapWithIndex (\_ x -> f x) xs
  x <$ xs = replicate (size xs) x

instance Applicative Seq where
  pure x = singleton x
  fs <*> xs = fs >>= (<$> xs)

instance Monad Seq where
  xs >>= f = foldl' (\ys x -> ys >< f x) Empty xs

instance MonadFail Seq where
  fail _ = Empty

instance Alternative Seq where
  empty = Empty
  xs <|> ys = xs >< ys

instance MonadPlus Seq

instance Foldable Seq where
  foldr step end xs = tree xs end
    where
      tree Empty rest = rest
      tree (Single a) rest = node a rest
      tree (Deep _ front middle back) rest = digit front (tree middle (digit back rest))
      digit d rest = foldr node rest (nodes d)
      node (Leaf x) rest = step x rest
      node (Pair _ a b) rest = node a (node b rest)
      node (Triple _ a b c) rest = node a (node b (node c rest))
  foldl step start xs = tree start xs
    where
      tree rest Empty = rest
      tree rest (Single a) = node rest a
      tree rest (Deep _ front middle back) = digit (tree (digit rest front) middle) back
      digit rest d = foldl node rest (nodes d)
      node rest (Leaf x) = step rest x
      node rest (Pair _ a b) = node (node rest a) b
      node rest (Triple _ a b c) = node (node (node rest a) b) c
  length xs = size xs
  null Empty = True
  null _ = False
  sum xs = foldl' (+) 0 xs
  product xs = foldl' (*) 1 xs

instance Traversable Seq where
  traverse f xs = fromList <$> traverse f (toList xs)

-- Sizes and shapes

size :: Seq a -> Int
size Empty = 0
size (Single a) = weight a
size (Deep n _ _ _) = n

weight :: Node a -> Int
weight (Leaf _) = 1
weight (Pair n _ _) = n
weight (Triple n _ _ _) = n

width :: Digit a -> Int
width (One a) = weight a
width (Two a b) = weight a + weight b
width (Three a b c) = weight a + weight b + weight c
width (Four a b c d) = weight a + weight b + weight c + weight d

pair :: Node a -> Node a -> Node a
pair a b = Pair (weight a + weight b) a b

triple :: Node a -> Node a -> Node a -> Node a
triple a b c = Triple (weight a + weight b + weight c) a b c

nodes :: Digit a -> [Node a]
nodes (One a) = [a]
nodes (Two a b) = [a, b]
nodes (Three a b c) = [a, b, c]
nodes (Four a b c d) = [a, b, c, d]

children :: Node a -> Digit a
children (Pair _ a b) = Two a b
children (Triple _ a b c) = Three a b c
children a = One a

-- The two ends

singleton :: a -> Seq a
singleton x = Single (Leaf x)

fromList :: [a] -> Seq a
fromList xs = foldl' (|>) Empty xs

-- | Shares its halves.
replicate :: Int -> a -> Seq a
replicate n x
  | n <= 0 = Empty
  | even n = half >< half
  | otherwise = half >< (x <| half)
  where
    half = replicate (n `quot` 2) x

(<|) :: a -> Seq a -> Seq a
x <| xs = cons (Leaf x) xs

(|>) :: Seq a -> a -> Seq a
xs |> x = snoc xs (Leaf x)

cons :: Node a -> Seq a -> Seq a
cons !a Empty = Single a
cons a (Single b) = Deep (weight a + weight b) (One a) Empty (One b)
cons a (Deep n front middle back) = case front of
  One b -> Deep total (Two a b) middle back
  Two b c -> Deep total (Three a b c) middle back
  Three b c d -> Deep total (Four a b c d) middle back
  Four b c d e -> middle `seq` Deep total (Two a b) (cons (triple c d e) middle) back
  where
    !total = n + weight a

snoc :: Seq a -> Node a -> Seq a
snoc Empty !a = Single a
snoc (Single b) a = Deep (weight a + weight b) (One b) Empty (One a)
snoc (Deep n front middle back) a = case back of
  One b -> Deep total front middle (Two b a)
  Two c b -> Deep total front middle (Three c b a)
  Three d c b -> Deep total front middle (Four d c b a)
  Four e d c b -> middle `seq` Deep total front (snoc middle (triple e d c)) (Two b a)
  where
    !total = n + weight a

-- | Passes on the element at one end, and the others.
withFirst, withLast :: b -> (a -> Seq a -> b) -> Seq a -> b
withFirst none found xs = case firstNode xs of
  Just (Leaf x) -> found x $! dropFirst xs
  _ -> none
withLast none found xs = case lastNode xs of
  Just (Leaf x) -> found x $! dropLast xs
  _ -> none

firstNode, lastNode :: Seq a -> Maybe (Node a)
firstNode Empty = Nothing
firstNode (Single a) = Just a
firstNode (Deep _ front _ _) =
  Just $! case front of One a -> a; Two a _ -> a; Three a _ _ -> a; Four a _ _ _ -> a
lastNode Empty = Nothing
lastNode (Single a) = Just a
lastNode (Deep _ _ _ back) =
  Just $! case back of One a -> a; Two _ a -> a; Three _ _ a -> a; Four _ _ _ a -> a

dropFirst, dropLast :: Seq a -> Seq a
dropFirst (Deep n front middle back) = case front of
  One a -> withoutFront (n - weight a) middle back
  Two a b -> Deep (n - weight a) (One b) middle back
  Three a b c -> Deep (n - weight a) (Two b c) middle back
  Four a b c d -> Deep (n - weight a) (Three b c d) middle back
dropFirst _ = Empty
dropLast (Deep n front middle back) = case back of
  One a -> withoutBack (n - weight a) front middle
  Two b a -> Deep (n - weight a) front middle (One b)
  Three c b a -> Deep (n - weight a) front middle (Two c b)
  Four d c b a -> Deep (n - weight a) front middle (Three d c b)
dropLast _ = Empty

-- | A tree of the given size that takes its missing digit from its middle.
withoutFront :: Int -> Seq a -> Digit a -> Seq a
withoutFront n middle back = case firstNode middle of
  Just a -> Deep n (children a) (dropFirst middle) back
  Nothing -> foldl' snoc Empty (nodes back)

withoutBack :: Int -> Digit a -> Seq a -> Seq a
withoutBack n front middle = case lastNode middle of
  Just a -> Deep n front (dropLast middle) (children a)
  Nothing -> foldl' snoc Empty (nodes front)

-- Joining and splitting

(><) :: Seq a -> Seq a -> Seq a
xs >< ys = glue xs [] ys

glue :: Seq a -> [Node a] -> Seq a -> Seq a
glue Empty between ys = foldr cons ys between
glue xs between Empty = foldl' snoc xs between
glue (Single a) between ys = cons a (foldr cons ys between)
glue xs between (Single a) = snoc (foldl' snoc xs between) a
glue (Deep _ front left inner) between (Deep _ inner' right back) =
  Deep (width front + size middle + width back) front middle back
  where
    middle = glue left (parents (nodes inner ++ between ++ nodes inner')) right
    parents [a, b] = [pair a b]
    parents [a, b, c, d] = [pair a b, pair c d]
    parents (a : b : c : rest) = triple a b c : parents rest
    parents _ = []

-- | The node that holds a position, and what is on each side of it.
data Split side a = Split !side !(Node a) !side

-- | Passes on what is before a position and what is after it. It must be within the sequence.
withSplit :: Int -> Seq a -> (Seq a -> Seq a -> b) -> b
withSplit i xs next = case splitTree i xs of Split before _ after -> next before after

splitTree :: Int -> Seq a -> Split (Seq a) a
splitTree !_ Empty = outside
splitTree _ (Single a) = Split Empty a Empty
splitTree i (Deep n front middle back)
  | i < start = case splitNodes i (nodes front) of
      Split before a after ->
        Split (foldr cons Empty before) a (foldr cons (withoutFront (n - start) middle back) after)
  | i >= end = case splitNodes (i - end) (nodes back) of
      Split before a after ->
        Split (foldl' snoc (withoutBack end front middle) before) a (foldr cons Empty after)
  | otherwise = case splitTree (i - start) middle of
      Split left held right -> case splitNodes (i - start - size left) (nodes (children held)) of
        Split before a after ->
          Split
            (foldl' snoc (withoutBack (start + size left) front left) before)
            a
            (foldr cons (withoutFront (size right + n - end) right back) after)
  where
    !start = width front
    !end = n - width back

splitNodes :: Int -> [Node a] -> Split [Node a] a
splitNodes !_ [] = outside
splitNodes i (a : rest)
  | i < weight a = Split [] a rest
  | otherwise = case splitNodes (i - weight a) rest of
      Split before b after -> Split (a : before) b after

outside :: a
outside = error "Data.Sequence: a position outside the sequence"

-- Positions

-- | Passes on the element at a position, unevaluated, if there is one.
withAt :: b -> (a -> b) -> Int -> Seq a -> b
withAt none found i xs
  | i >= 0, i < size xs, Leaf x <- leafAt i xs = found x
  | otherwise = none

leafAt :: Int -> Seq a -> Node a
leafAt !_ Empty = outside
leafAt i (Single a) = inNode i a
leafAt i (Deep n front middle back)
  | i < start = inDigit i front
  | i >= end = inDigit (i - end) back
  | otherwise = leafAt (i - start) middle
  where
    !start = width front
    !end = n - width back
    inDigit j (One a) = inNode j a
    inDigit j (Two a b) = inTwo j a b
    inDigit j (Three a b c) = inThree j a b c
    inDigit j (Four a b c d) = if j < weight a then inNode j a else inThree (j - weight a) b c d

inNode :: Int -> Node a -> Node a
inNode !i (Pair _ a b) = inTwo i a b
inNode i (Triple _ a b c) = inThree i a b c
inNode _ a = a

inTwo :: Int -> Node a -> Node a -> Node a
inTwo i a b = if i < weight a then inNode i a else inNode (i - weight a) b

inThree :: Int -> Node a -> Node a -> Node a -> Node a
inThree i a b c = if i < weight a then inNode i a else inTwo (i - weight a) b c

-- | Replaces the element at a position, if there is one. The function passes the new element to
-- its first argument, having evaluated it or not.
modifyAt :: ((a -> Node a) -> a -> Node a) -> Int -> Seq a -> Seq a
modifyAt change i xs = if i < 0 || i >= size xs then xs else tree i xs
  where
    tree !_ Empty = Empty
    tree j (Single a) = Single (node j a)
    tree j (Deep n front middle back)
      | j < width front = Deep n (digit j front) middle back
      | j >= n - width back = Deep n front middle (digit (j - n + width back) back)
      | otherwise = let !changed = tree (j - width front) middle in Deep n front changed back
    digit j (One a) = One (node j a)
    digit j (Two a b) = Two (node j a) (node (j - weight a) b)
    digit j (Three a b c) = Three (node j a) (node (j - weight a) b) (third j a b c)
    digit j (Four a b c d) =
      Four (node j a) (node (j - weight a) b) (third j a b c) (third (j - weight a) b c d)
    third j a b c = node (j - weight a - weight b) c
    node !j a | j < 0 || j >= weight a = a
    node _ (Leaf x) = change Leaf x
    node j (Pair n a b) = Pair n (node j a) (node (j - weight a) b)
    node j (Triple n a b c) = Triple n (node j a) (node (j - weight a) b) (third j a b c)

mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f xs = tree 0 xs
  where
    tree !_ Empty = Empty
    tree i (Single a) = Single (node i a)
    tree i (Deep n front middle back) =
      Deep n (digit i front) (tree (i + width front) middle) (digit (i + n - width back) back)
    digit i (One a) = One (node i a)
    digit i (Two a b) = Two (node i a) (node (i + weight a) b)
    digit i (Three a b c) = Three (node i a) (node (i + weight a) b) (third i a b c)
    digit i (Four a b c d) =
      Four (node i a) (node (i + weight a) b) (third i a b c) (third (i + weight a) b c d)
    third i a b c = node (i + weight a + weight b) c
    node !i (Leaf x) = Leaf (f i x)
    node i (Pair n a b) = Pair n (node i a) (node (i + weight a) b)
    node i (Triple n a b c) = Triple n (node i a) (node (i + weight a) b) (third i a b c)
