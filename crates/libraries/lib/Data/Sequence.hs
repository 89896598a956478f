{-# LANGUAGE BangPatterns, PatternSynonyms, ViewPatterns #-}

-- | Finite sequences, with quick access at both ends and by position. Everything that is defined
-- here is public.
module Data.Sequence
  ( Seq (Empty, (:<|), (:|>)), module Data.Sequence, (<|), (|>), (><), singleton, fromList,
    mapWithIndex,
  )
where

import Data.Array (Array, Ix, elems)
import Data.Foldable (fold, foldl', toList)
import qualified Data.Foldable as Foldable
import qualified Data.List as List
import Data.Maybe (listToMaybe)
import Lamella.FingerTree hiding (replicate)
import qualified Lamella.FingerTree as Tree
import Prelude hiding
  ( drop, filter, length, lookup, null, replicate, reverse, scanl, scanl1, scanr, scanr1, splitAt,
    take, unzip, zip, zip3, zipWith, zipWith3,
  )

infixr 5 :<, :<|
infixl 5 :>, :|>

-- Building

empty :: Seq a
empty = Empty

fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction n f
  | n < 0 = error "Data.Sequence.fromFunction called with negative len"
  | otherwise = fromList (map f [0 .. n - 1])

fromArray :: Ix i => Array i a -> Seq a
fromArray array = fromList (elems array)

replicate :: Int -> a -> Seq a
replicate n x
  | n < 0 = error "replicate takes a nonnegative integer argument"
  | otherwise = Tree.replicate n x

replicateA, replicateM :: Applicative f => Int -> f a -> f (Seq a)
replicateA n action
  | n < 0 = error "replicateA takes a nonnegative integer argument"
  | otherwise = sequenceA (replicate n action)
replicateM n action = replicateA n action

cycleTaking :: Int -> Seq a -> Seq a
cycleTaking n xs
  | n <= length xs = take n xs
  | null xs = error "cycleTaking cannot take a positive number of elements from an empty cycle"
  | otherwise = cycleTaking n (xs >< take (n - length xs) xs)

iterateN :: Int -> (a -> a) -> a -> Seq a
iterateN n f x
  | n < 0 = error "iterateN takes a nonnegative integer argument"
  | otherwise = fromList (List.take n (iterate f x))

unfoldr :: (b -> Maybe (a, b)) -> b -> Seq a
unfoldr step seed = fromList (List.unfoldr step seed)

unfoldl :: (b -> Maybe (b, a)) -> b -> Seq a
unfoldl step seed = go Empty seed
  where
    go !xs s = maybe xs (\(next, x) -> go (x <| xs) next) (step s)

-- Queries and views

null :: Seq a -> Bool
null xs = Foldable.null xs

length :: Seq a -> Int
length xs = Foldable.length xs

data ViewL a = EmptyL | a :< Seq a
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

data ViewR a = EmptyR | Seq a :> a
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

viewl :: Seq a -> ViewL a
viewl xs = withFirst EmptyL (:<) xs

viewr :: Seq a -> ViewR a
viewr xs = withLast EmptyR (flip (:>)) xs

pattern (:<|) :: a -> Seq a -> Seq a
pattern x :<| xs <- (viewl -> x :< xs) where x :<| xs = x <| xs

pattern (:|>) :: Seq a -> a -> Seq a
pattern xs :|> x <- (viewr -> xs :> x) where xs :|> x = xs |> x

-- Positions

lookup :: Int -> Seq a -> Maybe a
lookup i xs = withAt Nothing Just i xs

(!?) :: Seq a -> Int -> Maybe a
xs !? i = lookup i xs

index :: Seq a -> Int -> a
index xs i = withAt (error complaint) id i xs
  where
    complaint = "index out of bounds in call to: Data.Sequence.index " ++ show i

adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f i xs = modifyAt (\store x -> store (f x)) i xs
adjust' f i xs = modifyAt (\store x -> store $! f x) i xs

update, insertAt :: Int -> a -> Seq a -> Seq a
update i x xs = modifyAt (\store _ -> store x) i xs
insertAt i x xs = case splitAt i xs of (before, after) -> before >< x <| after

take, drop, deleteAt :: Int -> Seq a -> Seq a
take i xs
  | i <= 0 = Empty
  | i >= length xs = xs
  | otherwise = withSplit i xs const
drop i xs
  | i <= 0 = xs
  | i >= length xs = Empty
  | otherwise = withSplit (i - 1) xs (\_ after -> after)
deleteAt i xs = if i < 0 || i >= length xs then xs else withSplit i xs (><)

splitAt :: Int -> Seq a -> (Seq a, Seq a)
splitAt i xs
  | i <= 0 = (Empty, xs)
  | otherwise = withAt (xs, Empty) (withSplit i xs . halves) i xs
  where
    halves x before after = (,) before $! x <| after

-- Searching

elemIndexL, elemIndexR :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x xs = findIndexL (x ==) xs
elemIndexR x xs = findIndexR (x ==) xs

elemIndicesL, elemIndicesR :: Eq a => a -> Seq a -> [Int]
elemIndicesL x xs = findIndicesL (x ==) xs
elemIndicesR x xs = findIndicesR (x ==) xs

findIndexL, findIndexR :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL wanted xs = listToMaybe (findIndicesL wanted xs)
findIndexR wanted xs = listToMaybe (findIndicesR wanted xs)

findIndicesL, findIndicesR :: (a -> Bool) -> Seq a -> [Int]
findIndicesL wanted xs = List.findIndices wanted (toList xs)
findIndicesR wanted xs = foldlWithIndex (\rest i x -> if wanted x then i : rest else rest) [] xs

-- Parts

tails, inits :: Seq a -> Seq (Seq a)
tails xs = fromFunction (length xs + 1) (`drop` xs)
inits xs = fromFunction (length xs + 1) (`take` xs)

chunksOf :: Int -> Seq a -> Seq (Seq a)
chunksOf n xs
  | n <= 0 && not (null xs) =
      error "chunksOf: A non-empty sequence can only be broken up into positively-sized chunks."
  | otherwise = unfoldr (\rest -> if null rest then Nothing else Just (splitAt n rest)) xs

takeWhileL, takeWhileR, dropWhileL, dropWhileR, filter :: (a -> Bool) -> Seq a -> Seq a
takeWhileL holds xs = fst (spanl holds xs)
takeWhileR holds xs = fst (spanr holds xs)
dropWhileL holds xs = snd (spanl holds xs)
dropWhileR holds xs = snd (spanr holds xs)
filter wanted xs = foldl' (\kept x -> if wanted x then kept |> x else kept) Empty xs

spanl, spanr, breakl, breakr, partition :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
spanl holds xs = breakl (not . holds) xs
spanr holds xs = breakr (not . holds) xs
breakl stops xs = maybe (xs, Empty) (`splitAt` xs) (findIndexL stops xs)
breakr stops xs = case splitAt (maybe 0 (+ 1) (findIndexR stops xs)) xs of
  (front, back) -> (back, front)
partition wanted xs = foldl' place (Empty, Empty) xs
  where
    place (!yes, !no) x = if wanted x then (yes |> x, no) else (yes, no |> x)

-- Sorting

sort, unstableSort :: Ord a => Seq a -> Seq a
sort xs = fromList (List.sort (toList xs))
unstableSort xs = sort xs

sortBy, unstableSortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order xs = fromList (List.sortBy order (toList xs))
unstableSortBy order xs = sortBy order xs

sortOn, unstableSortOn :: Ord b => (a -> b) -> Seq a -> Seq a
sortOn key xs = fromList (List.sortOn key (toList xs))
unstableSortOn key xs = sortOn key xs

-- Every element

scanl :: (b -> a -> b) -> b -> Seq a -> Seq b
scanl step start xs = fromList (List.scanl step start (toList xs))

scanr :: (a -> b -> b) -> b -> Seq a -> Seq b
scanr step end xs = fromList (List.scanr step end (toList xs))

scanl1, scanr1 :: (a -> a -> a) -> Seq a -> Seq a
scanl1 step xs = withFirst (error "scanl1 takes a nonempty sequence as an argument") (scanl step) xs
scanr1 step xs = withLast (error "scanr1 takes a nonempty sequence as an argument") (scanr step) xs

foldMapWithIndex :: Monoid m => (Int -> a -> m) -> Seq a -> m
foldMapWithIndex f xs = fold (mapWithIndex f xs)

foldlWithIndex :: (b -> Int -> a -> b) -> b -> Seq a -> b
foldlWithIndex step start xs =
  foldl (\rest x !i -> step (rest (i - 1)) i x) (const start) xs (length xs - 1)

foldrWithIndex :: (Int -> a -> b -> b) -> b -> Seq a -> b
foldrWithIndex step end xs = foldr (\x rest !i -> step i x (rest (i + 1))) (const end) xs 0

traverseWithIndex :: Applicative f => (Int -> a -> f b) -> Seq a -> f (Seq b)
traverseWithIndex f xs = sequenceA (mapWithIndex f xs)

reverse :: Seq a -> Seq a
reverse xs = foldl' (flip (<|)) Empty xs

intersperse :: a -> Seq a -> Seq a
intersperse between xs = fromList (List.intersperse between (toList xs))

zip :: Seq a -> Seq b -> Seq (a, b)
zip xs ys = zipWith (,) xs ys

zip3 :: Seq a -> Seq b -> Seq c -> Seq (a, b, c)
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zip4 :: Seq a -> Seq b -> Seq c -> Seq d -> Seq (a, b, c, d)
zip4 ws xs ys zs = zipWith4 (,,,) ws xs ys zs

zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith f xs ys = fromList (List.zipWith f (toList xs) (toList ys))

zipWith3 :: (a -> b -> c -> d) -> Seq a -> Seq b -> Seq c -> Seq d
zipWith3 f xs ys zs = zipWith id (zipWith f xs ys) zs

zipWith4 :: (a -> b -> c -> d -> e) -> Seq a -> Seq b -> Seq c -> Seq d -> Seq e
zipWith4 f ws xs ys zs = zipWith id (zipWith3 f ws xs ys) zs

unzip :: Seq (a, b) -> (Seq a, Seq b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

unzipWith :: (a -> (b, c)) -> Seq a -> (Seq b, Seq c)
unzipWith f xs = unzip (fmap f xs)
