-- | Lists with at least one element. To be imported qualified.
module Data.List.NonEmpty
  ( NonEmpty (..), nonEmpty, fromList, toList, singleton, (<|), cons, uncons, unfoldr, unfold,
    head, tail, last, init, length, (!!), xor, isPrefixOf, some1,
    map, reverse, intersperse, transpose, inits, tails, scanl, scanr, scanl1, scanr1,
    iterate, repeat, cycle, insert, sort, sortBy, sortWith, nub, nubBy,
    take, drop, splitAt, takeWhile, dropWhile, span, break, filter, partition,
    group, groupBy, groupWith, groupAllWith, group1, groupBy1, groupWith1, groupAllWith1,
    zip, zipWith, unzip,
  )
where

import Control.Applicative (Alternative (many), Applicative (liftA2))
import qualified Data.Foldable as Foldable
import Data.Function (on)
import qualified Data.List as List
import Data.Ord (comparing)
import Lamella.Monoid (NonEmpty (..))
import Prelude hiding
  ( break, cycle, drop, dropWhile, filter, head, init, iterate, last, length, map, repeat, reverse,
    scanl, scanl1, scanr, scanr1, span, splitAt, tail, take, takeWhile, unzip, zip, zipWith, (!!),
  )

infixl 9 !!
infixr 5 <|

instance Show a => Show (NonEmpty a) where
  showsPrec precedence (x :| xs) =
    showParen (precedence > 5) (showsPrec 6 x . showString " :| " . showsPrec 6 xs)

instance Read a => Read (NonEmpty a) where
  readsPrec precedence = readParen (precedence > 5) $ \text ->
    [ (x :| xs, rest)
      | (x, afterHead) <- readsPrec 6 text,
        (":|", afterOperator) <- lex afterHead,
        (xs, rest) <- readsPrec 6 afterOperator
    ]

instance Semigroup (NonEmpty a) where
  (x :| xs) <> ys = x :| xs ++ toList ys

instance Functor NonEmpty where
  fmap = map

instance Applicative NonEmpty where
  pure = singleton
  fs <*> xs = fs >>= (<$> xs)

instance Monad NonEmpty where
  ~(x :| xs) >>= f = let y :| ys = f x in y :| ys ++ concatMap (toList . f) xs

instance Foldable NonEmpty where
  foldr step end xs = foldr step end (toList xs)
  foldl step start xs = foldl step start (toList xs)
  foldr1 step xs = foldr1 step (toList xs)
  foldl1 step (x :| xs) = foldl step x xs
  sum xs = sum (toList xs)
  product xs = product (toList xs)

instance Traversable NonEmpty where
  traverse f ~(x :| xs) = liftA2 (:|) (f x) (traverse f xs)

-- Making and taking apart

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : xs) = Just (x :| xs)

fromList :: [a] -> NonEmpty a
fromList [] = error "NonEmpty.fromList: empty list"
fromList (x : xs) = x :| xs

toList :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs

-- | For a function on lists that never gives an empty one here.
through :: Foldable t => ([a] -> [b]) -> t a -> NonEmpty b
through f xs = fromList (f (Foldable.toList xs))

singleton :: a -> NonEmpty a
singleton x = x :| []

(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| xs = x :| toList xs
cons = (<|)

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

unfoldr, unfold :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr step seed = case step seed of (x, next) -> x :| maybe [] (toList . unfoldr step) next
unfold = unfoldr

head, last :: NonEmpty a -> a
head (x :| _) = x
last xs = List.last (toList xs)

tail, init :: NonEmpty a -> [a]
tail (_ :| xs) = xs
init xs = List.init (toList xs)

length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

(!!) :: NonEmpty a -> Int -> a
xs !! index
  | index < 0 = error "NonEmpty.!! negative argument"
  | otherwise = toList xs List.!! index

xor :: NonEmpty Bool -> Bool
xor (x :| xs) = List.foldl' (/=) x xs

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf prefix xs = prefix `List.isPrefixOf` toList xs

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 m = liftA2 (:|) m (many m)

-- Whole lists

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f ~(x :| xs) = f x :| List.map f xs

reverse :: NonEmpty a -> NonEmpty a
reverse xs = through List.reverse xs

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse separator ~(x :| xs) = x :| concatMap (\y -> [separator, y]) xs

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose rows = map fromList (through List.transpose (map toList rows))

inits, tails :: Foldable t => t a -> NonEmpty [a]
inits xs = through List.inits xs
tails xs = through List.tails xs

scanl :: Foldable t => (b -> a -> b) -> b -> t a -> NonEmpty b
scanl step start xs = through (List.scanl step start) xs

scanr :: Foldable t => (a -> b -> b) -> b -> t a -> NonEmpty b
scanr step end xs = through (List.scanr step end) xs

scanl1, scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 step xs = through (List.scanl1 step) xs
scanr1 step xs = through (List.scanr1 step) xs

iterate :: (a -> a) -> a -> NonEmpty a
iterate f x = x :| List.iterate f (f x)

repeat :: a -> NonEmpty a
repeat x = x :| List.repeat x

cycle :: NonEmpty a -> NonEmpty a
cycle xs = through List.cycle xs

insert :: (Foldable t, Ord a) => a -> t a -> NonEmpty a
insert x xs = through (List.insert x) xs

sort :: Ord a => NonEmpty a -> NonEmpty a
sort xs = through List.sort xs

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy order xs = through (List.sortBy order) xs

sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith key xs = sortBy (comparing key) xs

nub :: Eq a => NonEmpty a -> NonEmpty a
nub xs = through List.nub xs

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy same xs = through (List.nubBy same) xs

-- Parts

take, drop :: Int -> NonEmpty a -> [a]
take count xs = List.take count (toList xs)
drop count xs = List.drop count (toList xs)

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt count xs = List.splitAt count (toList xs)

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile test xs = List.takeWhile test (toList xs)
dropWhile test xs = List.dropWhile test (toList xs)
filter test xs = List.filter test (toList xs)

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span test xs = List.span test (toList xs)
break test xs = List.break test (toList xs)
partition test xs = List.partition test (toList xs)

-- Groups

group :: (Foldable t, Eq a) => t a -> [NonEmpty a]
group xs = groupWith id xs

groupBy :: Foldable t => (a -> a -> Bool) -> t a -> [NonEmpty a]
groupBy same xs = List.map fromList (List.groupBy same (Foldable.toList xs))

groupWith :: (Foldable t, Eq b) => (a -> b) -> t a -> [NonEmpty a]
groupWith key xs = groupBy ((==) `on` key) xs

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith key xs = groupWith key (List.sortOn key xs)

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 xs = fromList (group xs)

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 same xs = fromList (groupBy same xs)

groupWith1 :: Eq b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupWith1 key xs = fromList (groupWith key xs)

groupAllWith1 :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupAllWith1 key xs = groupWith1 key (sortWith key xs)

-- Pairs

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip ~(x :| xs) ~(y :| ys) = (x, y) :| List.zip xs ys

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)
