{-# LANGUAGE NoImplicitPrelude #-}

-- | The class of numbers, and the primitive arithmetic under its instances.
module Lamella.Num where

import Lamella.Classes
import Lamella.Types

infixl 7 *
infixl 6 +, -

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = 0 - x

  -- | Hidden: conversions from 64 bits, with and without a sign, that need no large Integer.
  fromInt, fromUnsigned :: Int -> a

  fromInt n = fromInteger (intToInteger n)
  fromUnsigned n = fromInteger (unsignedToInteger n)

unsignedToInteger :: Int -> Integer
unsignedToInteger n = andInteger (intToInteger n) 0xffffffffffffffff

-- | Half of an unsigned number.
halfUnsigned :: Int -> Int
halfUnsigned n = unsafeToInt (andInteger (shiftRight (intToInteger n) 1) 0x7fffffffffffffff)

subtract :: Num a => a -> a -> a
subtract x y = y - x

foreign import prim "wrappingAdd" addInt :: Int -> Int -> Int

foreign import prim "wrappingSubtract" subtractInt :: Int -> Int -> Int

foreign import prim "wrappingMultiply" multiplyInt :: Int -> Int -> Int

-- | Keeps the low 64 bits.
foreign import prim "wrapInt" integerToInt :: Integer -> Int

-- The divisor of these four must not be 0. The lowest Int over -1 does not fit.

foreign import prim "quotient" quotInt :: Int -> Int -> Int

foreign import prim "remainderInt" remInt :: Int -> Int -> Int

foreign import prim "divide" divInt :: Int -> Int -> Int

foreign import prim "moduloInt" modInt :: Int -> Int -> Int

instance Num Int where
  (+) = addInt
  (-) = subtractInt
  (*) = multiplyInt
  negate x = subtractInt 0 x
  abs x = if x < 0 then negate x else x
  signum x
    | x < 0 = -1
    | x == 0 = 0
    | otherwise = 1
  fromInteger = integerToInt
  fromInt n = n
  fromUnsigned n = n

fitsInt :: Integer -> Bool
fitsInt n = intToInteger (integerToInt n) == n

foreign import prim "add" addInteger :: Integer -> Integer -> Integer

foreign import prim "subtract" subtractInteger :: Integer -> Integer -> Integer

foreign import prim "multiply" multiplyInteger :: Integer -> Integer -> Integer

-- The divisor of these four must not be 0.

foreign import prim "quotient" quotInteger :: Integer -> Integer -> Integer

foreign import prim "remainder" remInteger :: Integer -> Integer -> Integer

foreign import prim "divide" divInteger :: Integer -> Integer -> Integer

foreign import prim "modulo" modInteger :: Integer -> Integer -> Integer

foreign import prim "gcd" gcdInteger :: Integer -> Integer -> Integer

foreign import prim "and" andInteger :: Integer -> Integer -> Integer

foreign import prim "or" orInteger :: Integer -> Integer -> Integer

foreign import prim "xor" xorInteger :: Integer -> Integer -> Integer

-- | By at most 2^24 places.
foreign import prim "shiftLeft" shiftLeftStep :: Integer -> Int -> Integer

foreign import prim "shiftRight" shiftRight :: Integer -> Int -> Integer

-- | How many bits the magnitude has.
foreign import prim "bitLength" bitLength :: Integer -> Int

shiftLeft :: Integer -> Int -> Integer
shiftLeft n places
  | places <= 0x1000000 || n == 0 = shiftLeftStep n places
  | otherwise = shiftLeft (shiftLeftStep n 0x1000000) (places - 0x1000000)

instance Num Integer where
  (+) = addInteger
  (-) = subtractInteger
  (*) = multiplyInteger
  negate x = subtractInteger 0 x
  abs x = if x < 0 then negate x else x
  signum x
    | x < 0 = -1
    | x == 0 = 0
    | otherwise = 1
  fromInteger n = n
