{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Division, powers, conversions between numbers, and ratios.
module Lamella.Real where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.List
import Lamella.Num
import Lamella.Show
import Lamella.Types

infixr 8 ^, ^^
infixl 7 /, %, `quot`, `rem`, `div`, `mod`

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

  -- | Hidden. It lets floating point convert without passing through a ratio.
  toFractional :: Fractional b => a -> b
  toFractional x = fromRational (toRational x)

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot n d = fst (quotRem n d)
  rem n d = snd (quotRem n d)
  div n d = fst (divMod n d)
  mod n d = snd (divMod n d)
  divMod n d = case quotRem n d of
    (q, r) | signum r == negate (signum d) -> (q - 1, r + d)
    truncated -> truncated

  -- | Hidden: the other half of 'fromInt'.
  toNumber :: Num b => a -> b
  toNumber n = fromInteger (toInteger n)

  -- | Hidden. It lets integers use the primitive.
  greatestDivisor :: a -> a -> a
  greatestDivisor x y = go (abs x) (abs y)
    where
      go a b = if b == 0 then a else go b (rem a b)

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  x / y = x * recip y
  recip x = 1 / x

  -- | Hidden: the other half of 'toFractional'.
  fromDouble :: Double -> a
  fromDouble x = fromRational (doubleToRational x)

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round x = case compare (abs fraction) 0.5 of
    LT -> whole
    EQ | even whole -> whole
    _ -> if fraction < 0 then whole - 1 else whole + 1
    where
      (whole, fraction) = properFraction x
  ceiling x = case properFraction x of
    (whole, fraction) -> if fraction > 0 then whole + 1 else whole
  floor x = case properFraction x of
    (whole, fraction) -> if fraction < 0 then whole - 1 else whole

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = toNumber n

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = toFractional x

even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n = not (even n)

gcd :: Integral a => a -> a -> a
gcd x y = greatestDivisor x y

lcm :: Integral a => a -> a -> a
lcm x y = if y == 0 || x == 0 then 0 else abs (quot x (gcd x y) * y)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n = case toInteger n of
  2 -> x * x
  count -> power x count

-- | Multiplies in the same order as GHC, since floating point rounds at each step.
power :: Num a => a -> Integer -> a
power base count
  | count < 0 = error "Negative exponent"
  | count == 0 = 1
  | otherwise = start base count
  where
    start x n
      | n == 1 = x
      | andInteger n 1 == 0 = start (x * x) (shiftRight n 1)
      | otherwise = go (x * x) (shiftRight n 1) x
    go x n result
      | n == 1 = x * result
      | andInteger n 1 == 0 = go (x * x) (shiftRight n 1) result
      | otherwise = go (x * x) (shiftRight n 1) (x * result)

(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (power x (negate (toInteger n)))

instance Real Int where
  toRational n = intToInteger n :% 1

instance Integral Int where
  quot n d
    | d == 0 = divideByZero
    | d == -1 = negateExactly n
    | otherwise = quotInt n d
  rem n d = if d == 0 then divideByZero else remInt n d
  div n d
    | d == 0 = divideByZero
    | d == -1 = negateExactly n
    | otherwise = divInt n d
  mod n d = if d == 0 then divideByZero else modInt n d
  quotRem n d
    | d == 0 = divideByZero
    | d == -1 = (negateExactly n, 0)
    | otherwise = let !q = quotInt n d; !r = n - q * d in (q, r)
  divMod n d
    | d == 0 = divideByZero
    | d == -1 = (negateExactly n, 0)
    | otherwise = let !q = divInt n d; !r = n - q * d in (q, r)
  toInteger = intToInteger
  toNumber n = fromInt n
  greatestDivisor x y = integerToInt (gcdInteger (intToInteger x) (intToInteger y))

negateExactly :: Int -> Int
negateExactly n = if n == minBound then overflow else negate n

instance Real Integer where
  toRational n = n :% 1

instance Integral Integer where
  quot n d = if d == 0 then divideByZero else quotInteger n d
  rem n d = if d == 0 then divideByZero else remInteger n d
  div n d = if d == 0 then divideByZero else divInteger n d
  mod n d = if d == 0 then divideByZero else modInteger n d
  quotRem n d = let !q = quot n d; !r = n - q * d in (q, r)
  divMod n d = let !q = div n d; !r = n - q * d in (q, r)
  toInteger n = n
  greatestDivisor = gcdInteger

-- Enumerations of fractions. Each element is computed from the first, so errors do not add up.

fractionsFrom :: Fractional a => a -> [a]
fractionsFrom x = go 0
  where
    go !k = let !y = x + k in y : go (k + 1)

fractionsFromThen :: Fractional a => a -> a -> [a]
fractionsFromThen x next = go 0
  where
    step = next - x
    go !k = let !y = x + k * step in y : go (k + 1)

fractionsFromTo :: (Ord a, Fractional a) => a -> a -> [a]
fractionsFromTo x end = takeWhile (<= limit) (fractionsFrom x)
  where
    limit = end + 1 / 2

fractionsFromThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
fractionsFromThenTo x next end
  | next >= x = takeWhile (<= limit) (fractionsFromThen x next)
  | otherwise = takeWhile (>= limit) (fractionsFromThen x next)
  where
    limit = end + (next - x) / 2

-- Ratios

(%) :: Integral a => a -> a -> Ratio a
n % d = reduce (n * signum d) (abs d)

numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d

reduce :: Integral a => a -> a -> Ratio a
reduce n d
  | d == 0 = zeroDenominator
  | otherwise = let common = gcd n d in quot n common :% quot d common

zeroDenominator :: a
zeroDenominator = raise (Exception Arithmetic "Ratio has zero denominator")

instance Eq a => Eq (Ratio a) where
  (n :% d) == (n' :% d') = n == n' && d == d'

instance Integral a => Ord (Ratio a) where
  compare (n :% d) (n' :% d') = compare (n * d') (n' * d)

instance Integral a => Num (Ratio a) where
  (n :% d) + (n' :% d') = reduce (n * d' + n' * d) (d * d')
  (n :% d) - (n' :% d') = reduce (n * d' - n' * d) (d * d')
  (n :% d) * (n' :% d') = reduce (n * n') (d * d')
  negate (n :% d) = negate n :% d
  abs (n :% d) = abs n :% d
  signum (n :% _) = signum n :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Fractional (Ratio a) where
  (n :% d) / (n' :% d') = (n * d') % (d * n')
  recip (n :% d)
    | n == 0 = zeroDenominator
    | n < 0 = negate d :% negate n
    | otherwise = d :% n
  fromRational (n :% d) = fromInteger n % fromInteger d

instance Integral a => Real (Ratio a) where
  toRational (n :% d) = toInteger n :% toInteger d

instance Integral a => RealFrac (Ratio a) where
  properFraction (n :% d) = case quotRem n d of
    (q, r) -> (fromIntegral q, r :% d)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n :% 1
  fromEnum (n :% d) = fromIntegral (quot n d)
  enumFrom = fractionsFrom
  enumFromThen = fractionsFromThen
  enumFromTo = fractionsFromTo
  enumFromThenTo = fractionsFromThenTo

instance Show a => Show (Ratio a) where
  showsPrec precedence (n :% d) =
    showParen (precedence > 7) (showsPrec 8 n . showString " % " . showsPrec 8 d)

-- The exact value of a double

-- | The 64 bits, as a signed number.
foreign import prim "doubleBits" doubleBits :: Double -> Integer

-- | A significand of exactly 53 bits and an exponent, or two zeros.
decodeDouble :: Double -> (Integer, Int)
decodeDouble x
  | biased /= 0 = signed (fraction + 0x10000000000000) (biased - 1075)
  | fraction == 0 = (0, 0)
  | otherwise = signed (shiftLeft fraction missing) (-1074 - missing)
  where
    bits = doubleBits x
    biased = unsafeToInt (andInteger (shiftRight bits 52) 0x7ff)
    fraction = andInteger bits 0xfffffffffffff
    missing = 53 - bitLength fraction
    signed :: Integer -> Int -> (Integer, Int)
    signed !m !e = if bits < 0 then (negate m, e) else (m, e)

doubleToRational :: Double -> Rational
doubleToRational x = case decodeDouble x of
  (m, e) -> if e >= 0 then shiftLeft m e :% 1 else reduce m (shiftLeft 1 (negate e))
