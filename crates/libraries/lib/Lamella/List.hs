{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | The Prelude's functions on lists. Those that Foldable generalises end in @List@.
module Lamella.List where

import Lamella.Base
import Lamella.Classes
import Lamella.Num
import Lamella.Types

infixl 9 !!

emptyList :: String -> a
emptyList name = error ("Prelude." ++ name ++ ": empty list")

head :: [a] -> a
head (x : _) = x
head [] = emptyList "head"

tail :: [a] -> [a]
tail (_ : xs) = xs
tail [] = emptyList "tail"

last :: [a] -> a
last [x] = x
last (_ : xs) = last xs
last [] = emptyList "last"

init :: [a] -> [a]
init [] = emptyList "init"
init (first : rest) = go first rest
  where
    go _ [] = []
    go x (y : ys) = x : go y ys

nullList :: [a] -> Bool
nullList [] = True
nullList (_ : _) = False

lengthList :: [a] -> Int
lengthList list = go 0 list
  where
    go :: Int -> [b] -> Int
    go !count [] = count
    go count (_ : xs) = go (count + 1) xs

(!!) :: [a] -> Int -> a
list !! index
  | index < 0 = error "Prelude.!!: negative index"
  | otherwise = go list index
  where
    go :: [b] -> Int -> b
    go [] !_ = error "Prelude.!!: index too large"
    go (x : xs) n = if n == 0 then x else go xs (n - 1)

filter :: (a -> Bool) -> [a] -> [a]
filter keep list = go list
  where
    go [] = []
    go (x : xs) = if keep x then x : go xs else go xs

reverse :: [a] -> [a]
reverse list = reverseOnto list []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

foldlList :: (b -> a -> b) -> b -> [a] -> b
foldlList step start list = go start list
  where
    go result [] = result
    go result (x : xs) = go (step result x) xs

foldlList' :: (b -> a -> b) -> b -> [a] -> b
foldlList' step start list = go start list
  where
    go !result [] = result
    go result (x : xs) = go (step result x) xs

foldr1List :: (a -> a -> a) -> [a] -> a
foldr1List step list = go list
  where
    go [x] = x
    go (x : xs) = step x (go xs)
    go [] = emptyList "foldr1"

allList :: (a -> Bool) -> [a] -> Bool
allList holds list = foldrList (\x rest -> holds x && rest) True list

elemList :: Eq a => a -> [a] -> Bool
elemList _ [] = False
elemList x (y : ys) = x == y || elemList x ys

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((x, y) : rest) = if key == x then Just y else lookup key rest

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl step start list = start : go start list
  where
    go _ [] = []
    go result (x : xs) = let next = step result x in next : go next xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 step (x : xs) = scanl step x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr step end list = go list
  where
    go [] = [end]
    go (x : xs) = let results = go xs in step x (head results) : results

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 step list = go list
  where
    go [] = []
    go [x] = [x]
    go (x : xs) = let results = go xs in step x (head results) : results

iterate :: (a -> a) -> a -> [a]
iterate step start = go start
  where
    go x = x : go (step x)

repeat :: a -> [a]
repeat x = xs where xs = x : xs

replicate :: Int -> a -> [a]
replicate count x = if count <= 0 then [] else x : replicate (count - 1) x

cycle :: [a] -> [a]
cycle [] = emptyList "cycle"
cycle xs = ring where ring = xs ++ ring

take :: Int -> [a] -> [a]
take count list = if count <= 0 then [] else go count list
  where
    -- The last cell does not hold on to the rest of the list.
    go :: Int -> [b] -> [b]
    go !_ [] = []
    go n (x : xs) = if n == 1 then [x] else x : go (n - 1) xs

drop :: Int -> [a] -> [a]
drop count list | count <= 0 = list
drop _ [] = []
drop count (_ : xs) = drop (count - 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt count list | count <= 0 = ([], list)
splitAt _ [] = ([], [])
splitAt count (x : xs) = let (front, back) = splitAt (count - 1) xs in (x : front, back)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile holds list = go list
  where
    go (x : xs) | holds x = x : go xs
    go _ = []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile holds list = go list
  where
    go (x : xs) | holds x = go xs
    go rest = rest

span :: (a -> Bool) -> [a] -> ([a], [a])
span holds list = go list
  where
    go (x : xs) | holds x = let (front, back) = go xs in (x : front, back)
    go rest = ([], rest)

break :: (a -> Bool) -> [a] -> ([a], [a])
break stops list = span (not . stops) list

zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f left right = go left right
  where
    go (x : xs) (y : ys) = f x y : go xs ys
    go _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f left middle right = go left middle right
  where
    go (x : xs) (y : ys) (z : zs) = f x y z : go xs ys zs
    go _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)
