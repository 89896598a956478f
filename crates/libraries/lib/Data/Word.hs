{-# LANGUAGE BangPatterns, CPP, GeneralizedNewtypeDeriving, NoImplicitPrelude #-}

-- | Unsigned integers of 8, 16, 32 and 64 bits, whose arithmetic wraps.
module Data.Word
  ( Word, Word8, Word16, Word32, Word64, byteSwap16, byteSwap32, byteSwap64,
    bitReverse8, bitReverse16, bitReverse32, bitReverse64,
  )
where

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

#define SIGNED False
#define ONES maxBound
#define QUOTIENT SIZED
#define LOWEST 0
#define SHIFT_RIGHT sizedShiftR

#define SIZED Word8
#define NAME "Word8"
#define BITS 8
#define HIGHEST 0xff
#define WRAP(n) andInteger n 0xff
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

#define SIZED Word16
#define NAME "Word16"
#define BITS 16
#define HIGHEST 0xffff
#define WRAP(n) andInteger n 0xffff
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

#define SIZED Word32
#define NAME "Word32"
#define BITS 32
#define HIGHEST 0xffffffff
#define WRAP(n) andInteger n 0xffffffff
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

newtype Word64 = Word64 Word
  deriving (Eq, Ord, Bounded, Num, Real, Enum, Integral, Ix, Bits, FiniteBits)

instance Show Word64 where
  showsPrec precedence (Word64 x) = showsPrec precedence x

instance Read Word64 where
  readsPrec = readIntegral

-- | Reverses the order of the groups of so many bits.
reversed :: (FiniteBits a, Num a) => Int -> a -> a
reversed width x = go (finiteBitSize x) x 0
  where
    go left rest !done
      | left == 0 = done
      | otherwise = go (left - width) (shiftR rest width) (shiftL done width .|. rest .&. mask)
    mask = bit width - 1

byteSwap16 :: Word16 -> Word16
byteSwap16 = reversed 8

byteSwap32 :: Word32 -> Word32
byteSwap32 = reversed 8

byteSwap64 :: Word64 -> Word64
byteSwap64 = reversed 8

bitReverse8 :: Word8 -> Word8
bitReverse8 = reversed 1

bitReverse16 :: Word16 -> Word16
bitReverse16 = reversed 1

bitReverse32 :: Word32 -> Word32
bitReverse32 = reversed 1

bitReverse64 :: Word64 -> Word64
bitReverse64 = reversed 1
