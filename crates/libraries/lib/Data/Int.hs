{-# LANGUAGE BangPatterns, CPP, NoImplicitPrelude #-}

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

#define SIGNED True
#define ONES (-1)
#define SHIFT_RIGHT sizedShiftR
#define QUOTIENT fitting

#define SIZED Int8
#define NAME "Int8"
#define BITS 8
#define LOWEST (-0x80)
#define HIGHEST 0x7f
#define WRAP(n) andInteger (n + 0x80) 0xff - 0x80
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

#define SIZED Int16
#define NAME "Int16"
#define BITS 16
#define LOWEST (-0x8000)
#define HIGHEST 0x7fff
#define WRAP(n) andInteger (n + 0x8000) 0xffff - 0x8000
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

#define SIZED Int32
#define NAME "Int32"
#define BITS 32
#define LOWEST (-0x80000000)
#define HIGHEST 0x7fffffff
#define WRAP(n) andInteger (n + 0x80000000) 0xffffffff - 0x80000000
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"

#define SIZED Int64
#define NAME "Int64"
#define BITS 64
#define LOWEST (-0x8000000000000000)
#define HIGHEST 0x7fffffffffffffff
#define WRAP(n) intToInteger (integerToInt n)
#include "../Lamella/sized.h"
#include "../Lamella/bits.h"
