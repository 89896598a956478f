{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Unsigned integers of 8, 16, 32 and 64 bits, whose arithmetic wraps.
module Data.Word (Word, Word8, Word16, Word32, Word64) where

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

newtype Word8 = Word8 Integer deriving (Eq, Ord)

instance Bounded Word8 where
  minBound = Word8 0
  maxBound = Word8 0xff

instance Num Word8 where
  Word8 x + Word8 y = fromInteger (x + y)
  Word8 x - Word8 y = fromInteger (x - y)
  Word8 x * Word8 y = fromInteger (x * y)
  abs (Word8 x) = fromInteger (abs x)
  signum (Word8 x) = Word8 (signum x)
  fromInteger n = Word8 (andInteger n 0xff)

instance Real Word8 where
  toRational (Word8 x) = toRational x

instance Enum Word8 where
  succ = sizedSucc "Word8"
  pred = sizedPred "Word8"
  toEnum = sizedToEnum "Word8"
  fromEnum (Word8 x) = sizedFromEnum "Word8" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Word8 x) (Word8 z) = map Word8 [x .. z]
  enumFromThenTo (Word8 x) (Word8 y) (Word8 z) = map Word8 [x, y .. z]

instance Integral Word8 where
  quot (Word8 x) (Word8 y) = Word8 (quot x y)
  rem (Word8 x) (Word8 y) = Word8 (rem x y)
  div (Word8 x) (Word8 y) = Word8 (div x y)
  mod (Word8 x) (Word8 y) = Word8 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Word8 x) = x

instance Ix Word8 where
  range (low, high) = [low .. high]
  unsafeIndex (Word8 low, _) (Word8 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Word8 where
  showsPrec precedence (Word8 x) = showsPrec precedence x

instance Read Word8 where
  readsPrec = readIntegral

instance Bits Word8 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = maxBound - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 8
  isSigned _ = False

instance FiniteBits Word8 where
  finiteBitSize _ = 8
  countLeadingZeros = sizedLeadingZeros

newtype Word16 = Word16 Integer deriving (Eq, Ord)

instance Bounded Word16 where
  minBound = Word16 0
  maxBound = Word16 0xffff

instance Num Word16 where
  Word16 x + Word16 y = fromInteger (x + y)
  Word16 x - Word16 y = fromInteger (x - y)
  Word16 x * Word16 y = fromInteger (x * y)
  abs (Word16 x) = fromInteger (abs x)
  signum (Word16 x) = Word16 (signum x)
  fromInteger n = Word16 (andInteger n 0xffff)

instance Real Word16 where
  toRational (Word16 x) = toRational x

instance Enum Word16 where
  succ = sizedSucc "Word16"
  pred = sizedPred "Word16"
  toEnum = sizedToEnum "Word16"
  fromEnum (Word16 x) = sizedFromEnum "Word16" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Word16 x) (Word16 z) = map Word16 [x .. z]
  enumFromThenTo (Word16 x) (Word16 y) (Word16 z) = map Word16 [x, y .. z]

instance Integral Word16 where
  quot (Word16 x) (Word16 y) = Word16 (quot x y)
  rem (Word16 x) (Word16 y) = Word16 (rem x y)
  div (Word16 x) (Word16 y) = Word16 (div x y)
  mod (Word16 x) (Word16 y) = Word16 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Word16 x) = x

instance Ix Word16 where
  range (low, high) = [low .. high]
  unsafeIndex (Word16 low, _) (Word16 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Word16 where
  showsPrec precedence (Word16 x) = showsPrec precedence x

instance Read Word16 where
  readsPrec = readIntegral

instance Bits Word16 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = maxBound - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 16
  isSigned _ = False

instance FiniteBits Word16 where
  finiteBitSize _ = 16
  countLeadingZeros = sizedLeadingZeros

newtype Word32 = Word32 Integer deriving (Eq, Ord)

instance Bounded Word32 where
  minBound = Word32 0
  maxBound = Word32 0xffffffff

instance Num Word32 where
  Word32 x + Word32 y = fromInteger (x + y)
  Word32 x - Word32 y = fromInteger (x - y)
  Word32 x * Word32 y = fromInteger (x * y)
  abs (Word32 x) = fromInteger (abs x)
  signum (Word32 x) = Word32 (signum x)
  fromInteger n = Word32 (andInteger n 0xffffffff)

instance Real Word32 where
  toRational (Word32 x) = toRational x

instance Enum Word32 where
  succ = sizedSucc "Word32"
  pred = sizedPred "Word32"
  toEnum = sizedToEnum "Word32"
  fromEnum (Word32 x) = sizedFromEnum "Word32" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Word32 x) (Word32 z) = map Word32 [x .. z]
  enumFromThenTo (Word32 x) (Word32 y) (Word32 z) = map Word32 [x, y .. z]

instance Integral Word32 where
  quot (Word32 x) (Word32 y) = Word32 (quot x y)
  rem (Word32 x) (Word32 y) = Word32 (rem x y)
  div (Word32 x) (Word32 y) = Word32 (div x y)
  mod (Word32 x) (Word32 y) = Word32 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Word32 x) = x

instance Ix Word32 where
  range (low, high) = [low .. high]
  unsafeIndex (Word32 low, _) (Word32 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Word32 where
  showsPrec precedence (Word32 x) = showsPrec precedence x

instance Read Word32 where
  readsPrec = readIntegral

instance Bits Word32 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = maxBound - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 32
  isSigned _ = False

instance FiniteBits Word32 where
  finiteBitSize _ = 32
  countLeadingZeros = sizedLeadingZeros

newtype Word64 = Word64 Integer deriving (Eq, Ord)

instance Bounded Word64 where
  minBound = Word64 0
  maxBound = Word64 0xffffffffffffffff

instance Num Word64 where
  Word64 x + Word64 y = fromInteger (x + y)
  Word64 x - Word64 y = fromInteger (x - y)
  Word64 x * Word64 y = fromInteger (x * y)
  abs (Word64 x) = fromInteger (abs x)
  signum (Word64 x) = Word64 (signum x)
  fromInteger n = Word64 (andInteger n 0xffffffffffffffff)

instance Real Word64 where
  toRational (Word64 x) = toRational x

instance Enum Word64 where
  succ = sizedSucc "Word64"
  pred = sizedPred "Word64"
  toEnum = sizedToEnum "Word64"
  fromEnum (Word64 x) = sizedFromEnum "Word64" x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (Word64 x) (Word64 z) = map Word64 [x .. z]
  enumFromThenTo (Word64 x) (Word64 y) (Word64 z) = map Word64 [x, y .. z]

instance Integral Word64 where
  quot (Word64 x) (Word64 y) = Word64 (quot x y)
  rem (Word64 x) (Word64 y) = Word64 (rem x y)
  div (Word64 x) (Word64 y) = Word64 (div x y)
  mod (Word64 x) (Word64 y) = Word64 (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (Word64 x) = x

instance Ix Word64 where
  range (low, high) = [low .. high]
  unsafeIndex (Word64 low, _) (Word64 i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show Word64 where
  showsPrec precedence (Word64 x) = showsPrec precedence x

instance Read Word64 where
  readsPrec = readIntegral

instance Bits Word64 where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = maxBound - x
  shiftL = sizedShiftL
  shiftR = sizedShiftR
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just 64
  isSigned _ = False

instance FiniteBits Word64 where
  finiteBitSize _ = 64
  countLeadingZeros = sizedLeadingZeros
