{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Word, and what all integers of a fixed size share.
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

-- | The 64 bits are kept as an Int's, so that the optimiser can leave them in a register.
newtype Word = Word Int deriving (Eq)

instance Ord Word where
  Word x < Word y = if (x < 0) == (y < 0) then x < y else y < 0
  x > y = y < x
  x <= y = y >= x
  x >= y = not (x < y)
  compare x y
    | x == y = EQ
    | x < y = LT
    | otherwise = GT

instance Bounded Word where
  minBound = Word 0
  maxBound = Word (-1)

instance Num Word where
  Word x + Word y = Word (x + y)
  Word x - Word y = Word (x - y)
  Word x * Word y = Word (x * y)
  abs x = x
  signum x = if x == 0 then 0 else 1
  fromInteger n = Word (integerToInt n)
  fromInt = Word
  fromUnsigned = Word

instance Real Word where
  toRational x = toRational (toInteger x)

instance Enum Word where
  succ = sizedSucc "Word"
  pred = sizedPred "Word"
  toEnum = sizedToEnum "Word"
  fromEnum x = sizedFromEnum "Word" (toInteger x)
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo x z = map fromInteger [toInteger x .. toInteger z]
  enumFromThenTo x y z = map fromInteger [toInteger x, toInteger y .. toInteger z]

instance Integral Word where
  quot x@(Word n) y@(Word d)
    | d < 0 = if x < y then 0 else 1
    -- Half of the dividend has no sign, and its quotient is out by at most one when doubled.
    | otherwise = let q = 2 * Word (quot (halfUnsigned n) d) in if x - q * y < y then q else q + 1
  rem x y = x - quot x y * y
  div = quot
  mod = rem
  quotRem x y = let !q = quot x y in (q, x - q * y)
  divMod = quotRem
  toInteger (Word x) = unsignedToInteger x
  toNumber (Word x) = fromUnsigned x

instance Ix Word where
  range (low, high) = [low .. high]
  unsafeIndex (Word low, _) (Word i) = i - low
  inRange (low, high) i = low <= i && i <= high

instance Show Word where
  showsPrec precedence x = showsPrec precedence (toInteger x)

instance Read Word where
  readsPrec = readIntegral
