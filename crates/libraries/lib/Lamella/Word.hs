{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Word, and what all integers of a fixed size share. Each is an Integer that is kept in range.
module Lamella.Word where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Ix
import Lamella.Num
import Lamella.Read
import Lamella.Real
import Lamella.Show
import Lamella.Types

sizedSucc, sizedPred :: (Bounded a, Integral a) => String -> a -> a
sizedSucc name x
  | x == maxBound = error ("Enum.succ{" ++ name ++ "}: tried to take `succ' of maxBound")
  | otherwise = x + 1
sizedPred name x
  | x == minBound = error ("Enum.pred{" ++ name ++ "}: tried to take `pred' of minBound")
  | otherwise = x - 1

sizedToEnum :: (Bounded a, Integral a) => String -> Int -> a
sizedToEnum name n
  | toInteger x == toInteger n = x
  | otherwise = error ("Enum.toEnum{" ++ name ++ "}: tag (" ++ show n ++ outside)
  where
    x = fromIntegral n
    bounds = (toInteger (minBound `asTypeOf` x), toInteger (maxBound `asTypeOf` x))
    outside = ") is outside of bounds " ++ show bounds

sizedFromEnum :: String -> Integer -> Int
sizedFromEnum name n
  | fitsInt n = unsafeToInt n
  | otherwise = error ("Enum.fromEnum{" ++ name ++ "}: value (" ++ show n ++ outside)
  where
    outside = ") is outside of Int's bounds " ++ show (minBound :: Int, maxBound :: Int)

-- | A quotient, which overflows if the lowest number is divided by -1.
fitting :: Integral a => Integer -> a
fitting n = let x = fromInteger n in if toInteger x == n then x else overflow

newtype Word = Word Integer deriving (Eq, Ord)

instance Bounded Word where
  minBound = Word 0
  maxBound = Word 0xffffffffffffffff

instance Num Word where
  Word x + Word y = fromInteger (x + y)
  Word x - Word y = fromInteger (x - y)
  Word x * Word y = fromInteger (x * y)
  abs (Word x) = fromInteger (abs x)
  signum (Word x) = Word (signum x)
  fromInteger n = Word (andInteger n 0xffffffffffffffff)

instance Real Word where
  toRational (Word x) = toRational x

instance Enum Word where
  succ = sizedSucc "Word"
  pred = sizedPred "Word"
  toEnum = sizedToEnum "Word"
  fromEnum (Word x) = sizedFromEnum "Word" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Word x) (Word z) = map Word [x .. z]
  enumFromThenTo (Word x) (Word y) (Word z) = map Word [x, y .. z]

instance Integral Word where
  quot (Word x) (Word y) = Word (quot x y)
  rem (Word x) (Word y) = Word (rem x y)
  div (Word x) (Word y) = Word (div x y)
  mod (Word x) (Word y) = Word (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Word x) = x

instance Ix Word where
  range (low, high) = [low .. high]
  unsafeIndex (Word low, _) (Word i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Word where
  showsPrec precedence (Word x) = showsPrec precedence x

instance Read Word where
  readsPrec = readIntegral
