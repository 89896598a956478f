{-# LANGUAGE NoImplicitPrelude #-}

-- | The instances for tuples of 4 to 15 components. Each size rests on the one below it: a tuple
-- is compared and indexed as its first component paired with the others.
module Lamella.Tuples () where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Ix
import Lamella.Read
import Lamella.Show

both :: (a -> b) -> (a, a) -> (b, b)
both f (x, y) = (f x, f y)

split4 :: (a, b, c, d) -> (a, (b, c, d))
split4 (a, b, c, d) = (a, (b, c, d))

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  x == y = split4 x == split4 y

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  compare x y = compare (split4 x) (split4 y)

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = case minBound of (a, (b, c, d)) -> (a, b, c, d)
  maxBound = case maxBound of (a, (b, c, d)) -> (a, b, c, d)

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range bounds = [(a, b, c, d) | (a, (b, c, d)) <- range (both split4 bounds)]
  unsafeIndex bounds i = unsafeIndex (both split4 bounds) (split4 i)
  inRange bounds i = inRange (both split4 bounds) (split4 i)

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showTuple (shows a) [shows b, shows c, shows d]

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readTuple (,,,) (readComponent . readComponent . readComponent)

split5 :: (a, b, c, d, e) -> (a, (b, c, d, e))
split5 (a, b, c, d, e) = (a, (b, c, d, e))

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  x == y = split5 x == split5 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  compare x y = compare (split5 x) (split5 y)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e) => Bounded (a, b, c, d, e) where
  minBound = case minBound of (a, (b, c, d, e)) -> (a, b, c, d, e)
  maxBound = case maxBound of (a, (b, c, d, e)) -> (a, b, c, d, e)

instance (Ix a, Ix b, Ix c, Ix d, Ix e) => Ix (a, b, c, d, e) where
  range bounds = [(a, b, c, d, e) | (a, (b, c, d, e)) <- range (both split5 bounds)]
  unsafeIndex bounds i = unsafeIndex (both split5 bounds) (split5 i)
  inRange bounds i = inRange (both split5 bounds) (split5 i)

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) = showTuple (shows a) [shows b, shows c, shows d, shows e]

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = readTuple (,,,,) readFour

split6 :: (a, b, c, d, e, f) -> (a, (b, c, d, e, f))
split6 (a, b, c, d, e, f) = (a, (b, c, d, e, f))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  x == y = split6 x == split6 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f) where
  compare x y = compare (split6 x) (split6 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f) =>
  Bounded (a, b, c, d, e, f)
  where
  minBound = case minBound of (a, (b, c, d, e, f)) -> (a, b, c, d, e, f)
  maxBound = case maxBound of (a, (b, c, d, e, f)) -> (a, b, c, d, e, f)

instance (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f) => Ix (a, b, c, d, e, f) where
  range bounds = [(a, b, c, d, e, f) | (a, (b, c, d, e, f)) <- range (both split6 bounds)]
  unsafeIndex bounds i = unsafeIndex (both split6 bounds) (split6 i)
  inRange bounds i = inRange (both split6 bounds) (split6 i)

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) = showTuple (shows a) [shows b, shows c, shows d, shows e, shows f]

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ = readTuple (,,,,,) (readFour . readComponent)

split7 :: (a, b, c, d, e, f, g) -> (a, (b, c, d, e, f, g))
split7 (a, b, c, d, e, f, g) = (a, (b, c, d, e, f, g))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g) where
  x == y = split7 x == split7 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g) where
  compare x y = compare (split7 x) (split7 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g) =>
  Bounded (a, b, c, d, e, f, g)
  where
  minBound = case minBound of (a, (b, c, d, e, f, g)) -> (a, b, c, d, e, f, g)
  maxBound = case maxBound of (a, (b, c, d, e, f, g)) -> (a, b, c, d, e, f, g)

instance (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g) => Ix (a, b, c, d, e, f, g) where
  range bounds = [(a, b, c, d, e, f, g) | (a, (b, c, d, e, f, g)) <- range (both split7 bounds)]
  unsafeIndex bounds i = unsafeIndex (both split7 bounds) (split7 i)
  inRange bounds i = inRange (both split7 bounds) (split7 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g) =>
  Show (a, b, c, d, e, f, g)
  where
  showsPrec _ (a, b, c, d, e, f, g) =
    showTuple (shows a) [shows b, shows c, shows d, shows e, shows f, shows g]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g) =>
  Read (a, b, c, d, e, f, g)
  where
  readsPrec _ = readTuple (,,,,,,) (readFour . readComponent . readComponent)

split8 :: (a, b, c, d, e, f, g, h) -> (a, (b, c, d, e, f, g, h))
split8 (a, b, c, d, e, f, g, h) = (a, (b, c, d, e, f, g, h))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h) => Eq (a, b, c, d, e, f, g, h) where
  x == y = split8 x == split8 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h) =>
  Ord (a, b, c, d, e, f, g, h)
  where
  compare x y = compare (split8 x) (split8 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h) =>
  Bounded (a, b, c, d, e, f, g, h)
  where
  minBound = case minBound of (a, (b, c, d, e, f, g, h)) -> (a, b, c, d, e, f, g, h)
  maxBound = case maxBound of (a, (b, c, d, e, f, g, h)) -> (a, b, c, d, e, f, g, h)

instance (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h) => Ix (a, b, c, d, e, f, g, h) where
  range bounds =
    [ (a, b, c, d, e, f, g, h)
      | (a, (b, c, d, e, f, g, h)) <- range (both split8 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split8 bounds) (split8 i)
  inRange bounds i = inRange (both split8 bounds) (split8 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h) =>
  Show (a, b, c, d, e, f, g, h)
  where
  showsPrec _ (a, b, c, d, e, f, g, h) =
    showTuple (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h) =>
  Read (a, b, c, d, e, f, g, h)
  where
  readsPrec _ = readTuple (,,,,,,,) (readFour . readComponent . readComponent . readComponent)

split9 :: (a, b, c, d, e, f, g, h, i) -> (a, (b, c, d, e, f, g, h, i))
split9 (a, b, c, d, e, f, g, h, i) = (a, (b, c, d, e, f, g, h, i))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i) =>
  Eq (a, b, c, d, e, f, g, h, i)
  where
  x == y = split9 x == split9 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i) =>
  Ord (a, b, c, d, e, f, g, h, i)
  where
  compare x y = compare (split9 x) (split9 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i) =>
  Bounded (a, b, c, d, e, f, g, h, i)
  where
  minBound = case minBound of (a, (b, c, d, e, f, g, h, i)) -> (a, b, c, d, e, f, g, h, i)
  maxBound = case maxBound of (a, (b, c, d, e, f, g, h, i)) -> (a, b, c, d, e, f, g, h, i)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i) =>
  Ix (a, b, c, d, e, f, g, h, i)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i)
      | (a, (b, c, d, e, f, g, h, i)) <- range (both split9 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split9 bounds) (split9 i)
  inRange bounds i = inRange (both split9 bounds) (split9 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i) =>
  Show (a, b, c, d, e, f, g, h, i)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i) =
    showTuple (shows a) [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i) =>
  Read (a, b, c, d, e, f, g, h, i)
  where
  readsPrec _ = readTuple (,,,,,,,,) (readFour . readFour)

split10 :: (a, b, c, d, e, f, g, h, i, j) -> (a, (b, c, d, e, f, g, h, i, j))
split10 (a, b, c, d, e, f, g, h, i, j) = (a, (b, c, d, e, f, g, h, i, j))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j) =>
  Eq (a, b, c, d, e, f, g, h, i, j)
  where
  x == y = split10 x == split10 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j) =>
  Ord (a, b, c, d, e, f, g, h, i, j)
  where
  compare x y = compare (split10 x) (split10 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j) =>
  Bounded (a, b, c, d, e, f, g, h, i, j)
  where
  minBound = case minBound of (a, (b, c, d, e, f, g, h, i, j)) -> (a, b, c, d, e, f, g, h, i, j)
  maxBound = case maxBound of (a, (b, c, d, e, f, g, h, i, j)) -> (a, b, c, d, e, f, g, h, i, j)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j) =>
  Ix (a, b, c, d, e, f, g, h, i, j)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j)
      | (a, (b, c, d, e, f, g, h, i, j)) <- range (both split10 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split10 bounds) (split10 i)
  inRange bounds i = inRange (both split10 bounds) (split10 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j) =>
  Show (a, b, c, d, e, f, g, h, i, j)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j) =>
  Read (a, b, c, d, e, f, g, h, i, j)
  where
  readsPrec _ = readTuple (,,,,,,,,,) (readFour . readFour . readComponent)

split11 :: (a, b, c, d, e, f, g, h, i, j, k) -> (a, (b, c, d, e, f, g, h, i, j, k))
split11 (a, b, c, d, e, f, g, h, i, j, k) = (a, (b, c, d, e, f, g, h, i, j, k))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k) =>
  Eq (a, b, c, d, e, f, g, h, i, j, k)
  where
  x == y = split11 x == split11 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k) =>
  Ord (a, b, c, d, e, f, g, h, i, j, k)
  where
  compare x y = compare (split11 x) (split11 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j, Bounded k) =>
  Bounded (a, b, c, d, e, f, g, h, i, j, k)
  where
  minBound =
    case minBound of (a, (b, c, d, e, f, g, h, i, j, k)) -> (a, b, c, d, e, f, g, h, i, j, k)
  maxBound =
    case maxBound of (a, (b, c, d, e, f, g, h, i, j, k)) -> (a, b, c, d, e, f, g, h, i, j, k)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j, Ix k) =>
  Ix (a, b, c, d, e, f, g, h, i, j, k)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j, k)
      | (a, (b, c, d, e, f, g, h, i, j, k)) <- range (both split11 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split11 bounds) (split11 i)
  inRange bounds i = inRange (both split11 bounds) (split11 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k) =>
  Show (a, b, c, d, e, f, g, h, i, j, k)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j, shows k]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j, Read k) =>
  Read (a, b, c, d, e, f, g, h, i, j, k)
  where
  readsPrec _ = readTuple (,,,,,,,,,,) (readFour . readFour . readComponent . readComponent)

split12 :: (a, b, c, d, e, f, g, h, i, j, k, l) -> (a, (b, c, d, e, f, g, h, i, j, k, l))
split12 (a, b, c, d, e, f, g, h, i, j, k, l) = (a, (b, c, d, e, f, g, h, i, j, k, l))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l) =>
  Eq (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  x == y = split12 x == split12 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l) =>
  Ord (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  compare x y = compare (split12 x) (split12 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j, Bounded k, Bounded l) =>
  Bounded (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  minBound =
    case minBound of (a, (b, c, d, e, f, g, h, i, j, k, l)) -> (a, b, c, d, e, f, g, h, i, j, k, l)
  maxBound =
    case maxBound of (a, (b, c, d, e, f, g, h, i, j, k, l)) -> (a, b, c, d, e, f, g, h, i, j, k, l)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j, Ix k, Ix l) =>
  Ix (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j, k, l)
      | (a, (b, c, d, e, f, g, h, i, j, k, l)) <- range (both split12 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split12 bounds) (split12 i)
  inRange bounds i = inRange (both split12 bounds) (split12 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k,
   Show l) =>
  Show (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j,
       shows k, shows l]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j, Read k,
   Read l) =>
  Read (a, b, c, d, e, f, g, h, i, j, k, l)
  where
  readsPrec _ =
    readTuple (,,,,,,,,,,,) (readFour . readFour . readComponent . readComponent . readComponent)

split13 :: (a, b, c, d, e, f, g, h, i, j, k, l, m) -> (a, (b, c, d, e, f, g, h, i, j, k, l, m))
split13 (a, b, c, d, e, f, g, h, i, j, k, l, m) = (a, (b, c, d, e, f, g, h, i, j, k, l, m))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m) =>
  Eq (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  x == y = split13 x == split13 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m) =>
  Ord (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  compare x y = compare (split13 x) (split13 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j, Bounded k, Bounded l, Bounded m) =>
  Bounded (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  minBound = case minBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m)
  maxBound = case maxBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j, Ix k, Ix l, Ix m) =>
  Ix (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j, k, l, m)
      | (a, (b, c, d, e, f, g, h, i, j, k, l, m)) <- range (both split13 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split13 bounds) (split13 i)
  inRange bounds i = inRange (both split13 bounds) (split13 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m) =>
  Show (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j,
       shows k, shows l, shows m]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j, Read k, Read l,
   Read m) =>
  Read (a, b, c, d, e, f, g, h, i, j, k, l, m)
  where
  readsPrec _ = readTuple (,,,,,,,,,,,,) (readFour . readFour . readFour)

split14 ::
  (a, b, c, d, e, f, g, h, i, j, k, l, m, n) -> (a, (b, c, d, e, f, g, h, i, j, k, l, m, n))
split14 (a, b, c, d, e, f, g, h, i, j, k, l, m, n) = (a, (b, c, d, e, f, g, h, i, j, k, l, m, n))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n) =>
  Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  x == y = split14 x == split14 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m,
   Ord n) =>
  Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  compare x y = compare (split14 x) (split14 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j, Bounded k, Bounded l, Bounded m, Bounded n) =>
  Bounded (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  minBound = case minBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m, n)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  maxBound = case maxBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m, n)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m, n)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j, Ix k, Ix l, Ix m, Ix n) =>
  Ix (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
      | (a, (b, c, d, e, f, g, h, i, j, k, l, m, n)) <- range (both split14 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split14 bounds) (split14 i)
  inRange bounds i = inRange (both split14 bounds) (split14 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m, Show n) =>
  Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m, n) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j,
       shows k, shows l, shows m, shows n]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j, Read k, Read l,
   Read m, Read n) =>
  Read (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  where
  readsPrec _ = readTuple (,,,,,,,,,,,,,) (readFour . readFour . readFour . readComponent)

split15 ::
  (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) -> (a, (b, c, d, e, f, g, h, i, j, k, l, m, n, o))
split15 (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) =
  (a, (b, c, d, e, f, g, h, i, j, k, l, m, n, o))

instance
  (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n, Eq o) =>
  Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  x == y = split15 x == split15 y

instance
  (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l, Ord m,
   Ord n, Ord o) =>
  Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  compare x y = compare (split15 x) (split15 y)

instance
  (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e, Bounded f, Bounded g, Bounded h,
   Bounded i, Bounded j, Bounded k, Bounded l, Bounded m, Bounded n, Bounded o) =>
  Bounded (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  minBound = case minBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m, n, o)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  maxBound = case maxBound of
    (a, (b, c, d, e, f, g, h, i, j, k, l, m, n, o)) ->
      (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)

instance
  (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g, Ix h, Ix i, Ix j, Ix k, Ix l, Ix m, Ix n, Ix o) =>
  Ix (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  range bounds =
    [ (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
      | (a, (b, c, d, e, f, g, h, i, j, k, l, m, n, o)) <- range (both split15 bounds)
    ]
  unsafeIndex bounds i = unsafeIndex (both split15 bounds) (split15 i)
  inRange bounds i = inRange (both split15 bounds) (split15 i)

instance
  (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j, Show k, Show l,
   Show m, Show n, Show o) =>
  Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  showsPrec _ (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) =
    showTuple (shows a)
      [shows b, shows c, shows d, shows e, shows f, shows g, shows h, shows i, shows j,
       shows k, shows l, shows m, shows n, shows o]

instance
  (Read a, Read b, Read c, Read d, Read e, Read f, Read g, Read h, Read i, Read j, Read k, Read l,
   Read m, Read n, Read o) =>
  Read (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  where
  readsPrec _ =
    readTuple (,,,,,,,,,,,,,,) (readFour . readFour . readFour . readComponent . readComponent)

readFour :: (Read a, Read b, Read c, Read d) => ReadS (a -> b -> c -> d -> e) -> ReadS e
readFour = readComponent . readComponent . readComponent . readComponent
