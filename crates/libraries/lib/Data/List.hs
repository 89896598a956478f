{-# LANGUAGE BangPatterns #-}

-- | Functions on lists.
module Data.List
  ( -- * Basics
    (++), head, last, tail, init, uncons, singleton, null, length, (!!),
    map, reverse, intersperse, intercalate, transpose, subsequences, permutations,

    -- * Folds, scans and unfolds
    foldl, foldl', foldl1, foldl1', foldr, foldr1, concat, concatMap, and, or, any, all,
    sum, product, maximum, minimum, maximumBy, minimumBy,
    scanl, scanl', scanl1, scanr, scanr1, mapAccumL, mapAccumR,
    iterate, iterate', repeat, replicate, cycle, unfoldr,

    -- * Sublists
    take, drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix,
    group, groupBy, inits, tails, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf,

    -- * Searching
    elem, notElem, lookup, find, filter, partition, elemIndex, elemIndices, findIndex, findIndices,

    -- * Zips
    zip, zip3, zip4, zip5, zip6, zip7, zipWith, zipWith3, zipWith4, zipWith5, zipWith6, zipWith7,
    unzip, unzip3, unzip4, unzip5, unzip6, unzip7,

    -- * Text
    lines, words, unlines, unwords,

    -- * Sets and order
    nub, nubBy, delete, deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy,
    sort, sortBy, sortOn, insert, insertBy,

    -- * Any integral count
    genericLength, genericTake, genericDrop, genericSplitAt, genericIndex, genericReplicate,
  )
where

import Data.Foldable (find, foldl', maximumBy, minimumBy)
import Data.Maybe (listToMaybe)
import Data.Traversable (mapAccumL, mapAccumR)
import Lamella.List (emptyList, reverseOnto)

infix 5 \\

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (first : others) = first : foldr (\x rest -> separator : x : rest) [] others

intercalate :: [a] -> [[a]] -> [a]
intercalate separator parts = concat (intersperse separator parts)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : column) : transpose (xs : rests)
  where
    (column, rests) = unzip [(y, ys) | y : ys <- rows]

subsequences :: [a] -> [[a]]
subsequences list = [] : go list
  where
    go [] = []
    go (x : xs) = [x] : concatMap (\later -> [later, x : later]) (go xs)

-- | In GHC's order: those that move only the first @n@ elements come before all others, so the
-- list may be infinite.
permutations :: [a] -> [[a]]
permutations list = list : go [] list
  where
    go _ [] = []
    go seen (x : later) = foldr (weave []) (go (x : seen) later) (permutations seen)
      where
        -- Puts x before each element in turn. Those that it has passed are held in reverse.
        weave _ [] rest = rest
        weave passed ahead@(y : ys) rest =
          reverseOnto passed (x : ahead ++ later) : weave (y : passed) ys rest

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' step (x : xs) = foldl' step x xs
foldl1' _ [] = emptyList "foldl1'"

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' step start list = go start list
  where
    go !result rest = result : case rest of [] -> []; x : xs -> go (step result x) xs

iterate' :: (a -> a) -> a -> [a]
iterate' step start = go start
  where
    go x = let !next = step x in x : go next

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step start = go start
  where
    go seed = case step seed of
      Nothing -> []
      Just (x, next) -> x : go next

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd holds list = foldr (\x rest -> if holds x && null rest then [] else x : rest) [] list

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] list = Just list
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group list = groupBy (==) list

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy same list = go list
  where
    go [] = []
    go (x : xs) = let (run, rest) = span (same x) xs in (x : run) : go rest

inits, tails :: [a] -> [[a]]
inits list = [] : zipWith (\count _ -> take count list) [1 ..] list
tails list = list : case list of [] -> []; _ : rest -> tails rest

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
-- A scout runs ahead by the length of the suffix, so only that much of the list is held.
isSuffixOf suffix list = lead suffix list
  where
    lead [] scout = suffix == follow list scout
    lead (_ : more) (_ : scout) = lead more scout
    lead _ [] = False
    follow (_ : rest) (_ : scout) = follow rest scout
    follow rest _ = rest
isInfixOf part list = any (isPrefixOf part) (tails list)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf wanted@(x : xs) (y : ys) = isSubsequenceOf (if x == y then xs else wanted) ys

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition holds list = go list
  where
    go [] = ([], [])
    go (x : xs) = let (yes, no) = go xs in if holds x then (x : yes, no) else (yes, x : no)

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x list = findIndex (x ==) list

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x list = findIndices (x ==) list

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted list = listToMaybe (findIndices wanted list)

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted list = go 0 list
  where
    go !_ [] = []
    go position (x : xs)
      | wanted x = position : go (position + 1) xs
      | otherwise = go (position + 1) xs

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 = zipWith4 (,,,)

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 = zipWith5 (,,,,)

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 = zipWith6 (,,,,,)

zip7 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [(a, b, c, d, e, f, g)]
zip7 = zipWith7 (,,,,,,)

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f as bs cs ds = zipWith ($) (zipWith3 f as bs cs) ds

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 f as bs cs ds es = zipWith3 ($) (zipWith3 f as bs cs) ds es

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 f as bs cs ds es fs = zipWith ($) (zipWith5 f as bs cs ds es) fs

zipWith7 ::
  (a -> b -> c -> d -> e -> f -> g -> h) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [h]
zipWith7 f as bs cs ds es fs gs = zipWith3 ($) (zipWith5 f as bs cs ds es) fs gs

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 rows = foldr add ([], [], [], []) rows
  where
    add (a, b, c, d) ~(as, bs, cs, ds) = (a : as, b : bs, c : cs, d : ds)

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 rows = foldr add ([], [], [], [], []) rows
  where
    add (a, b, c, d, e) ~(as, bs, cs, ds, es) = (a : as, b : bs, c : cs, d : ds, e : es)

unzip6 :: [(a, b, c, d, e, f)] -> ([a], [b], [c], [d], [e], [f])
unzip6 rows = foldr add ([], [], [], [], [], []) rows
  where
    add (a, b, c, d, e, f) ~(as, bs, cs, ds, es, fs) =
      (a : as, b : bs, c : cs, d : ds, e : es, f : fs)

unzip7 :: [(a, b, c, d, e, f, g)] -> ([a], [b], [c], [d], [e], [f], [g])
unzip7 rows = foldr add ([], [], [], [], [], [], []) rows
  where
    add (a, b, c, d, e, f, g) ~(as, bs, cs, ds, es, fs, gs) =
      (a : as, b : bs, c : cs, d : ds, e : es, f : fs, g : gs)

nub :: Eq a => [a] -> [a]
nub list = nubBy (==) list

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = go [] list
  where
    go _ [] = []
    go kept (x : xs) = if any (`same` x) kept then go kept xs else x : go (x : kept) xs

delete :: Eq a => a -> [a] -> [a]
delete x list = deleteBy (==) x list

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy same unwanted list = go list
  where
    go [] = []
    go (x : xs) = if same unwanted x then xs else x : go xs

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteFirstsBy (==) xs ys
union xs ys = unionBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (flip (deleteBy same)) xs ys
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs

sort :: Ord a => [a] -> [a]
sort list = sortBy compare list

-- | A stable, lazy merge sort of the list's natural runs. A falling run must fall strictly, so
-- that turning it round keeps equal elements in order.
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order list = mergeAll (runs list)
  where
    after x y = case order x y of GT -> True; _ -> False

    runs (x : y : rest) = if after x y then falling y [x] rest else rising y [x] rest
    runs short = [short]
    falling x run (y : rest) | after x y = falling y (x : run) rest
    falling x run rest = (x : run) : runs rest
    rising x run (y : rest) | not (after x y) = rising y (x : run) rest
    rising x run rest = let !sorted = reverseOnto run [x] in sorted : runs rest

    mergeAll [sorted] = sorted
    mergeAll several = mergeAll (mergePairs several)
    mergePairs (xs : ys : rest) = let !merged = merge xs ys in merged : mergePairs rest
    mergePairs rest = rest
    merge left@(x : xs) right@(y : ys) = if after x y then y : merge left ys else x : merge xs right
    merge [] right = right
    merge left [] = left

-- | Computes each key once.
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key list = map snd (sortBy (\(a, _) (b, _) -> compare a b) (map keyed list))
  where
    keyed x = let !k = key x in (k, x)

insert :: Ord a => a -> [a] -> [a]
insert x list = insertBy compare x list

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order new list = go list
  where
    go (x : xs) | GT <- order new x = x : go xs
    go rest = new : rest

-- | Lazy in its result, for the sake of lazy natural numbers.
genericLength :: Num n => [a] -> n
genericLength list = foldr (\_ count -> 1 + count) 0 list

genericTake, genericDrop :: Integral n => n -> [a] -> [a]
genericTake count list
  | count > 0, x : xs <- list = x : genericTake (count - 1) xs
  | otherwise = []
genericDrop count list
  | count > 0, _ : xs <- list = genericDrop (count - 1) xs
  | otherwise = list

genericSplitAt :: Integral n => n -> [a] -> ([a], [a])
genericSplitAt count list
  | count > 0, x : xs <- list =
      let (front, back) = genericSplitAt (count - 1) xs in (x : front, back)
  | otherwise = ([], list)

genericIndex :: Integral n => [a] -> n -> a
genericIndex list position
  | position < 0 = error "List.genericIndex: negative argument."
  | x : _ <- genericDrop position list = x
  | otherwise = error "List.genericIndex: index too large."

genericReplicate :: Integral n => n -> a -> [a]
genericReplicate count x = genericTake count (repeat x)
