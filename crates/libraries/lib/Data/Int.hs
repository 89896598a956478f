{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Signed integers of 8, 16, 32 and 64 bits, whose arithmetic wraps.
module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Lamella.Base
import Lamella.Bits
import Lamella.Classes
import Lamella.Enum
import Lamella.Ix
import Lamella.Num
import Lamella.Read
import Lamella.Real
import Lamella.Show
import Lamella.Types
import Lamella.Word

newtype Int8 = Int8 Integer deriving (Eq, Ord)

instance Bounded Int8 where
  minBound = Int8 (-0x80)
  maxBound = Int8 0x7f

instance Num Int8 where
  Int8 x + Int8 y = fromInteger (x + y)
  Int8 x - Int8 y = fromInteger (x - y)
  Int8 x * Int8 y = fromInteger (x * y)
  abs (Int8 x) = fromInteger (abs x)
  signum (Int8 x) = Int8 (signum x)
  fromInteger n = Int8 (andInteger (n + 0x80) 0xff - 0x80)

instance Real Int8 where
  toRational (Int8 x) = toRational x

instance Enum Int8 where
  succ = sizedSucc "Int8"
  pred = sizedPred "Int8"
  toEnum = sizedToEnum "Int8"
  fromEnum (Int8 x) = sizedFromEnum "Int8" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Int8 x) (Int8 z) = map Int8 [x .. z]
  enumFromThenTo (Int8 x) (Int8 y) (Int8 z) = map Int8 [x, y .. z]

instance Integral Int8 where
  quot (Int8 x) (Int8 y) = fitting (quot x y)
  rem (Int8 x) (Int8 y) = Int8 (rem x y)
  div (Int8 x) (Int8 y) = fitting (div x y)
  mod (Int8 x) (Int8 y) = Int8 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Int8 x) = x

instance Ix Int8 where
  range (low, high) = [low .. high]
  unsafeIndex (Int8 low, _) (Int8 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Int8 where
  showsPrec precedence (Int8 x) = showsPrec precedence x

instance Read Int8 where
  readsPrec = readIntegral

instance Bits Int8 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = -1 - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 8
  isSigned _ = True

instance FiniteBits Int8 where
  finiteBitSize _ = 8
  countLeadingZeros = sizedLeadingZeros

newtype Int16 = Int16 Integer deriving (Eq, Ord)

instance Bounded Int16 where
  minBound = Int16 (-0x8000)
  maxBound = Int16 0x7fff

instance Num Int16 where
  Int16 x + Int16 y = fromInteger (x + y)
  Int16 x - Int16 y = fromInteger (x - y)
  Int16 x * Int16 y = fromInteger (x * y)
  abs (Int16 x) = fromInteger (abs x)
  signum (Int16 x) = Int16 (signum x)
  fromInteger n = Int16 (andInteger (n + 0x8000) 0xffff - 0x8000)

instance Real Int16 where
  toRational (Int16 x) = toRational x

instance Enum Int16 where
  succ = sizedSucc "Int16"
  pred = sizedPred "Int16"
  toEnum = sizedToEnum "Int16"
  fromEnum (Int16 x) = sizedFromEnum "Int16" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Int16 x) (Int16 z) = map Int16 [x .. z]
  enumFromThenTo (Int16 x) (Int16 y) (Int16 z) = map Int16 [x, y .. z]

instance Integral Int16 where
  quot (Int16 x) (Int16 y) = fitting (quot x y)
  rem (Int16 x) (Int16 y) = Int16 (rem x y)
  div (Int16 x) (Int16 y) = fitting (div x y)
  mod (Int16 x) (Int16 y) = Int16 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Int16 x) = x

instance Ix Int16 where
  range (low, high) = [low .. high]
  unsafeIndex (Int16 low, _) (Int16 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Int16 where
  showsPrec precedence (Int16 x) = showsPrec precedence x

instance Read Int16 where
  readsPrec = readIntegral

instance Bits Int16 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = -1 - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 16
  isSigned _ = True

instance FiniteBits Int16 where
  finiteBitSize _ = 16
  countLeadingZeros = sizedLeadingZeros

newtype Int32 = Int32 Integer deriving (Eq, Ord)

instance Bounded Int32 where
  minBound = Int32 (-0x80000000)
  maxBound = Int32 0x7fffffff

instance Num Int32 where
  Int32 x + Int32 y = fromInteger (x + y)
  Int32 x - Int32 y = fromInteger (x - y)
  Int32 x * Int32 y = fromInteger (x * y)
  abs (Int32 x) = fromInteger (abs x)
  signum (Int32 x) = Int32 (signum x)
  fromInteger n = Int32 (andInteger (n + 0x80000000) 0xffffffff - 0x80000000)

instance Real Int32 where
  toRational (Int32 x) = toRational x

instance Enum Int32 where
  succ = sizedSucc "Int32"
  pred = sizedPred "Int32"
  toEnum = sizedToEnum "Int32"
  fromEnum (Int32 x) = sizedFromEnum "Int32" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Int32 x) (Int32 z) = map Int32 [x .. z]
  enumFromThenTo (Int32 x) (Int32 y) (Int32 z) = map Int32 [x, y .. z]

instance Integral Int32 where
  quot (Int32 x) (Int32 y) = fitting (quot x y)
  rem (Int32 x) (Int32 y) = Int32 (rem x y)
  div (Int32 x) (Int32 y) = fitting (div x y)
  mod (Int32 x) (Int32 y) = Int32 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Int32 x) = x

instance Ix Int32 where
  range (low, high) = [low .. high]
  unsafeIndex (Int32 low, _) (Int32 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Int32 where
  showsPrec precedence (Int32 x) = showsPrec precedence x

instance Read Int32 where
  readsPrec = readIntegral

instance Bits Int32 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = -1 - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 32
  isSigned _ = True

instance FiniteBits Int32 where
  finiteBitSize _ = 32
  countLeadingZeros = sizedLeadingZeros

newtype Int64 = Int64 Integer deriving (Eq, Ord)

instance Bounded Int64 where
  minBound = Int64 (-0x8000000000000000)
  maxBound = Int64 0x7fffffffffffffff

instance Num Int64 where
  Int64 x + Int64 y = fromInteger (x + y)
  Int64 x - Int64 y = fromInteger (x - y)
  Int64 x * Int64 y = fromInteger (x * y)
  abs (Int64 x) = fromInteger (abs x)
  signum (Int64 x) = Int64 (signum x)
  fromInteger n = Int64 (intToInteger (integerToInt n))

instance Real Int64 where
  toRational (Int64 x) = toRational x

instance Enum Int64 where
  succ = sizedSucc "Int64"
  pred = sizedPred "Int64"
  toEnum = sizedToEnum "Int64"
  fromEnum (Int64 x) = sizedFromEnum "Int64" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Int64 x) (Int64 z) = map Int64 [x .. z]
  enumFromThenTo (Int64 x) (Int64 y) (Int64 z) = map Int64 [x, y .. z]

instance Integral Int64 where
  quot (Int64 x) (Int64 y) = fitting (quot x y)
  rem (Int64 x) (Int64 y) = Int64 (rem x y)
  div (Int64 x) (Int64 y) = fitting (div x y)
  mod (Int64 x) (Int64 y) = Int64 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Int64 x) = x

instance Ix Int64 where
  range (low, high) = [low .. high]
  unsafeIndex (Int64 low, _) (Int64 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Int64 where
  showsPrec precedence (Int64 x) = showsPrec precedence x

instance Read Int64 where
  readsPrec = readIntegral

instance Bits Int64 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = -1 - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 64
  isSigned _ = True

instance FiniteBits Int64 where
  finiteBitSize _ = 64
  countLeadingZeros = sizedLeadingZeros
