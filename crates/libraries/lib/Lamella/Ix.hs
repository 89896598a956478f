{-# LANGUAGE NoImplicitPrelude #-}

-- | Types that index arrays.
module Lamella.Ix where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Num
import Lamella.Show
import Lamella.Types

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int

  -- | Hidden: 'index' for a value that is known to be in range.
  unsafeIndex :: (a, a) -> a -> Int

  -- | Hidden: 'index' in an array of this size. An instance is not trusted to stay within that.
  offset :: (a, a) -> Int -> a -> Int
  offset bounds size i = let n = index bounds i in if n >= 0 && n < size then n else badOffset n size

  index bounds i = if inRange bounds i then unsafeIndex bounds i else badIndex
  unsafeIndex bounds i = index bounds i
  rangeSize bounds@(_, high) = if inRange bounds high then unsafeIndex bounds high + 1 else 0

badOffset :: Int -> Int -> a
badOffset n size =
  error ("Error in array index; " ++ show n ++ " not in range [0.." ++ shows size ")")

badIndex :: a
badIndex = error "Error in array index"

outOfRange :: Show a => String -> a -> a -> a -> b
outOfRange name low high i =
  error ("Ix{" ++ name ++ "}.index: Index (" ++ shows i (") out of range (" ++ bounds))
  where
    bounds = '(' : shows low (',' : shows high "))")

namedIndex :: (Ix a, Show a) => String -> (a, a) -> a -> Int
namedIndex name bounds@(low, high) i
  | inRange bounds i = unsafeIndex bounds i
  | otherwise = outOfRange name low high i

-- The methods of an enumeration, given its conversions to and from Int.

enumRange :: (a -> Int) -> (Int -> a) -> (a, a) -> [a]
enumRange from to (low, high) = map to [from low .. from high]

enumIndex :: (a -> Int) -> (a, a) -> a -> Int
enumIndex from (low, _) i = from i - from low

enumInRange :: (a -> Int) -> (a, a) -> a -> Bool
enumInRange from (low, high) i = let n = from i in from low <= n && n <= from high

-- | How far the third is past the second, if that is from 0 to below the first; or else the fourth.
foreign import prim "distanceBelow" distanceBelow :: Int -> Int -> Int -> Int -> Int

instance Ix Int where
  range (low, high) = [low .. high]
  index (low, high) i = if low <= i && i <= high then i - low else outOfRange "Int" low high i
  offset (low, high) size i = distanceBelow size low i (outOfRange "Int" low high i)
  unsafeIndex (low, _) i = i - low
  inRange (low, high) i = low <= i && i <= high
  rangeSize (low, high) = if low <= high then high - low + 1 else 0

instance Ix Integer where
  range (low, high) = [low .. high]
  index bounds i = namedIndex "Integer" bounds i
  unsafeIndex (low, _) i = integerToInt (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Ix Char where
  range (low, high) = [low .. high]
  index bounds i = namedIndex "Char" bounds i
  unsafeIndex bounds i = enumIndex ord bounds i
  inRange bounds i = enumInRange ord bounds i

instance Ix Bool where
  range (low, high) = [low .. high]
  index bounds i = namedIndex "Bool" bounds i
  unsafeIndex bounds i = enumIndex fromEnum bounds i
  inRange bounds i = enumInRange fromEnum bounds i

instance Ix Ordering where
  range (low, high) = [low .. high]
  index bounds i = namedIndex "Ordering" bounds i
  unsafeIndex bounds i = enumIndex fromEnum bounds i
  inRange bounds i = enumInRange fromEnum bounds i

instance Ix () where
  range ((), ()) = [()]
  unsafeIndex ((), ()) () = 0
  inRange ((), ()) () = True

instance (Ix a, Ix b) => Ix (a, b) where
  range ((a, b), (a', b')) = [(i, j) | i <- range (a, a'), j <- range (b, b')]
  unsafeIndex ((a, b), (a', b')) (i, j) =
    unsafeIndex (a, a') i * rangeSize (b, b') + unsafeIndex (b, b') j
  inRange ((a, b), (a', b')) (i, j) = inRange (a, a') i && inRange (b, b') j

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range ((a, b, c), (a', b', c')) =
    [(i, j, k) | i <- range (a, a'), j <- range (b, b'), k <- range (c, c')]
  unsafeIndex ((a, b, c), (a', b', c')) (i, j, k) =
    unsafeIndex ((a, b), (a', b')) (i, j) * rangeSize (c, c') + unsafeIndex (c, c') k
  inRange ((a, b, c), (a', b', c')) (i, j, k) =
    inRange (a, a') i && inRange (b, b') j && inRange (c, c') k
