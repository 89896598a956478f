{-# LANGUAGE BangPatterns, CPP, NoImplicitPrelude #-}

-- | Integers as bits in two's complement.
module Lamella.Bits where

import Data.Maybe (fromMaybe)
import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Num
import Lamella.Real
import Lamella.Types
import Lamella.Word

infixl 8 `shift`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`, `rotate`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x n = if n < 0 then shiftR x (negate n) else shiftL x n
  shiftL x n = shift x n
  shiftR x n = shift x (negate n)
  unsafeShiftL x n = shiftL x n
  unsafeShiftR x n = shiftR x n
  rotate x n = if n < 0 then rotateR x (negate n) else rotateL x n
  rotateL x n = rotate x n
  rotateR x n = rotate x (negate n)
  zeroBits = clearBit (bit 0) 0
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = x `xor` bit n
  bitSize x = fromMaybe (error "bitSize is undefined") (bitSizeMaybe x)

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = go 0
    where
      size = finiteBitSize x
      go n = if n >= size || testBit x (size - 1 - n) then n else go (n + 1)
  countTrailingZeros x = go 0
    where
      go n = if n >= finiteBitSize x || testBit x n then n else go (n + 1)

bitDefault :: (Bits a, Num a) => Int -> a
bitDefault n = shiftL 1 n

testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x n = x .&. bit n /= 0

popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault start = go 0 start
  where
    go !count x = if x == 0 then count else go (count + 1) (x .&. (x - 1))

toIntegralSized :: (Integral a, Integral b) => a -> Maybe b
toIntegralSized x = let y = fromIntegral x in if toInteger y == toInteger x then Just y else Nothing

instance Bits Integer where
  (.&.) = andInteger
  (.|.) = orInteger
  xor = xorInteger
  complement x = -1 - x
  shiftL x n = if n < 0 then overflow else shiftLeft x n
  shiftR x n = if n < 0 then overflow else shiftRight x n
  rotate x n = shift x n
  zeroBits = 0
  bit n = shiftL 1 n
  testBit x n = n >= 0 && andInteger (shiftRight x n) 1 == 1
  popCount x = if x < 0 then negate (ones (negate x)) else ones x
  bitSizeMaybe _ = Nothing
  isSigned _ = True

-- | How many bits of a natural number are set. A long one is split in halves.
ones :: Integer -> Int
ones n
  | size <= 60 = popCountDefault n
  | otherwise = ones high + ones (n - shiftLeft high middle)
  where
    size = bitLength n
    middle = quot size 2
    high = shiftRight n middle

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor = (/=)
  complement = not
  shift x n = x && n == 0
  rotate x _ = x
  bit n = n == 0
  testBit x n = x && n == 0
  popCount x = fromEnum x
  bitSizeMaybe _ = Just 1
  isSigned _ = False

instance FiniteBits Bool where
  finiteBitSize _ = 1

-- The methods of an integer of a fixed size, which is an Integer at run time.

-- | For an operation whose result is in range if its operands are. Wrapping it tells the optimiser
-- that it fits 64 bits, as masking a count tells that it is below 64.
bitwise :: (Integer -> Integer -> Integer) -> a -> a -> a
bitwise operation x y = unsafeCoerce (integerToInt (operation (unsafeCoerce x) (unsafeCoerce y)))

below64 :: Int -> Int
below64 n = unsafeToInt (andInteger (intToInteger n) 63)

sizedShiftL, sizedShiftR :: Integral a => a -> Int -> a
sizedShiftL x n
  | n < 0 = overflow
  | n > 63 = x * 0
  | otherwise = fromInteger (shiftLeftStep (unsafeCoerce x) (below64 n))
sizedShiftR x n
  | n < 0 = overflow
  | otherwise = unsafeCoerce (shiftRight (unsafeCoerce x) (below64 (min n 63)))

wordShiftR :: Word -> Int -> Word
wordShiftR x@(Word bits) n
  | n == 0 = x
  | otherwise = Word (sizedShiftR (halfUnsigned bits) (n - 1))

unsigned :: (FiniteBits a, Integral a) => a -> Integer
unsigned x = let n = toInteger x in if n < 0 then n + bit (finiteBitSize x) else n

sizedRotate :: (FiniteBits a, Integral a) => a -> Int -> a
sizedRotate x n = shiftL x places .|. shiftR x (size - places) .&. (bit places - 1)
  where
    size = finiteBitSize x
    places = mod n size

sizedPopCount, sizedLeadingZeros :: (FiniteBits a, Integral a) => a -> Int
sizedPopCount x = ones (unsigned x)
sizedLeadingZeros x = finiteBitSize x - bitLength (unsigned x)

#define BITS 64

#define SIZED Int
#define SHIFT_RIGHT sizedShiftR
#define SIGNED True
#define ONES (-1)
#include "bits.h"

#define SIZED Word
#define SHIFT_RIGHT wordShiftR
#define SIGNED False
#define ONES maxBound
#include "bits.h"
