{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Double and Float. A Float is held as the Double of the same value, and each operation on it
-- rounds to single precision.
module Lamella.Floating where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Num
import Lamella.Real
import Lamella.Types

infixr 8 **

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh, log1p, expm1 :: a -> a
  (**), logBase :: a -> a -> a
  x ** y = exp (log x * y)
  logBase x y = log y / log x
  sqrt x = x ** 0.5
  tan x = sin x / cos x
  tanh x = sinh x / cosh x
  log1p x = log (1 + x)
  expm1 x = exp x - 1

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits, exponent :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent x = case decodeFloat x of
    (m, e) -> if m == 0 then 0 else e + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat n x
    | n == 0 || x == 0 || isNaN x || isInfinite x = x
    | otherwise = encodeFloat m (e + max (negate reach) (min reach n))
    where
      (m, e) = decodeFloat x
      -- Beyond this the result is zero or infinite, and the sum might wrap.
      reach = snd (floatRange x) - fst (floatRange x) + 4 * floatDigits x
  atan2 y x
    | isNaN x || isNaN y = x + y
    | x > 0 = atan (y / x)
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | y == 0 = if x < 0 || isNegativeZero x then pi else y
    | x == 0 = pi / 2
    | otherwise = pi + atan (y / x)

foreign import prim "addDouble" addDouble :: Double -> Double -> Double

foreign import prim "subtractDouble" subtractDouble :: Double -> Double -> Double

foreign import prim "multiplyDouble" multiplyDouble :: Double -> Double -> Double

foreign import prim "divideDouble" divideDouble :: Double -> Double -> Double

foreign import prim "powerDouble" powerDouble :: Double -> Double -> Double

foreign import prim "negateDouble" negateDouble :: Double -> Double

foreign import prim "sqrtDouble" sqrtDouble :: Double -> Double

foreign import prim "expDouble" expDouble :: Double -> Double

foreign import prim "logDouble" logDouble :: Double -> Double

foreign import prim "sinDouble" sinDouble :: Double -> Double

foreign import prim "cosDouble" cosDouble :: Double -> Double

foreign import prim "tanDouble" tanDouble :: Double -> Double

foreign import prim "asinDouble" asinDouble :: Double -> Double

foreign import prim "acosDouble" acosDouble :: Double -> Double

foreign import prim "atanDouble" atanDouble :: Double -> Double

foreign import prim "sinhDouble" sinhDouble :: Double -> Double

foreign import prim "coshDouble" coshDouble :: Double -> Double

foreign import prim "tanhDouble" tanhDouble :: Double -> Double

foreign import prim "log1pDouble" log1pDouble :: Double -> Double

foreign import prim "expm1Double" expm1Double :: Double -> Double

foreign import prim "intToDouble" intToDouble :: Int -> Double

-- | Rounds towards zero. The result must fit an Int.
foreign import prim "doubleToInt" truncateSmall :: Double -> Integer

foreign import prim "bitsDouble" bitsDouble :: Integer -> Double

-- | For a double that single precision holds exactly.
foreign import prim "identity" unsafeToFloat :: Double -> Float

-- Conversions

-- | Rounds to the nearest if it fits an Int and otherwise towards zero, as GHC 9.0 does.
integerToDouble :: Integer -> Double
integerToDouble n = if fitsInt n then intToDouble (unsafeToInt n) else encodeDouble n 0

encodeDouble :: Integer -> Int -> Double
encodeDouble m e
  | fitsInt m = scale (unsafeToInt m) clamped
  | otherwise = scale (unsafeToInt (signum m * shiftRight (abs m) excess)) (clamped + excess)
  where
    clamped = max (-0x100000000000) (min 0x100000000000 e)
    excess = bitLength m - 53
    -- The first product is exact unless the result is zero or infinite, so it rounds only once.
    scale n places =
      let total = max (-1500) (min 1500 places)
          half = quotInt total 2
       in intToDouble n * powerOfTwo half * powerOfTwo (total - half)
    powerOfTwo k = bitsDouble (shiftLeft (intToInteger (k + 1023)) 52)

-- | The nearest number, ties to even, that has so many bits and no bit below the given place.
roundRational :: Int -> Int -> Rational -> Double
roundRational digits lowest (n :% d)
  | n == 0 = 0
  | n < 0 = negate (roundRational digits lowest (negate n :% d))
  | otherwise = encodeDouble rounded place
  where
    scaled k = if k < 0 then (shiftLeft n (negate k), d) else (n, shiftLeft d k)
    estimate = bitLength n - bitLength d
    magnitude = case scaled estimate of (a, b) -> if a >= b then estimate + 1 else estimate
    place = max lowest (magnitude - digits)
    (dividend, divisor) = scaled place
    (q, r) = quotRem dividend divisor
    rounded = case compare (2 * r) divisor of
      LT -> q
      EQ -> q + andInteger q 1
      GT -> q + 1

-- | Whether it may have a fraction: all larger numbers are whole.
isSmall :: Double -> Bool
isSmall x = x < 4503599627370496 && x > -4503599627370496

wholeDouble :: Double -> Integer
wholeDouble x = case decodeDouble x of (m, e) -> shiftLeft m e

truncateDouble, floorDouble, ceilingDouble, roundDouble :: Double -> Integer
truncateDouble x = if isSmall x then truncateSmall x else wholeDouble x
floorDouble x
  | isSmall x = let n = truncateSmall x in if x < intToDouble (unsafeToInt n) then n - 1 else n
  | otherwise = wholeDouble x
ceilingDouble x
  | isSmall x = let n = truncateSmall x in if x > intToDouble (unsafeToInt n) then n + 1 else n
  | otherwise = wholeDouble x
-- Adding 2^52 leaves no room for a fraction, so the hardware rounds it off, ties to even.
roundDouble x
  | not (isSmall x) = wholeDouble x
  | x < 0 = truncateSmall (x - 4503599627370496 + 4503599627370496)
  | otherwise = truncateSmall (x + 4503599627370496 - 4503599627370496)

fractionDouble :: Double -> Double
fractionDouble x = if isSmall x then x - intToDouble (unsafeToInt (truncateSmall x)) else 0

-- The inverse hyperbolic functions, in forms that neither cancel for a small argument nor overflow
-- for a large one. They are the usual ones of C libraries, and so round as GHC's do.

inverseSinh, inverseCosh, inverseTanh :: (Ord a, Floating a) => a -> a
inverseSinh x
  | x < 0 = negate (inverseSinh (negate x))
  | x > 0x10000000 = log x + log 2
  | x > 2 = log (2 * x + 1 / (sqrt (x * x + 1) + x))
  | x > 0 = log1p (x + x * x / (1 + sqrt (1 + x * x)))
  | otherwise = x
inverseCosh x
  | x >= 0x10000000 = log x + log 2
  | x > 2 = log (2 * x - 1 / (x + sqrt (x * x - 1)))
  | x >= 1 = let t = x - 1 in log1p (t + sqrt (2 * t + t * t))
  | otherwise = 0 / 0
inverseTanh x
  | x < 0 = negate (inverseTanh (negate x))
  | 2 * x < 1 = log1p (2 * x + 2 * x * x / (1 - x)) / 2
  | otherwise = log1p (2 * x / (1 - x)) / 2

-- Double

instance Num Double where
  (+) = addDouble
  (-) = subtractDouble
  (*) = multiplyDouble
  negate = negateDouble

  -- Adding zero turns a negative zero positive.
  abs x = if x < 0 then negateDouble x else x + 0
  signum x
    | x > 0 = 1
    | x < 0 = -1
    | otherwise = x
  fromInteger = integerToDouble
  fromInt = intToDouble

  -- The last bit is kept in the half, so that it still decides a tie.
  fromUnsigned n
    | n >= 0 = intToDouble n
    | otherwise = 2 * intToDouble (integerToInt (orInteger upper (andInteger (toInteger n) 1)))
    where
      upper = toInteger (halfUnsigned n)

instance Real Double where
  toRational = doubleToRational
  toFractional x = fromDouble x

instance Fractional Double where
  (/) = divideDouble
  recip x = 1 / x
  fromRational r@(n :% d)
    | abs n < exact && d < exact = intToDouble (unsafeToInt n) / intToDouble (unsafeToInt d)
    | otherwise = roundRational 53 (-1074) r
    where
      exact = 0x20000000000000 :: Integer
  fromDouble x = x

instance RealFrac Double where
  properFraction !x = (fromInteger (truncateDouble x), fractionDouble x)
  truncate x = fromInteger (truncateDouble x)
  round x = fromInteger (roundDouble x)
  ceiling x = fromInteger (ceilingDouble x)
  floor x = fromInteger (floorDouble x)

instance Floating Double where
  pi = 3.141592653589793
  exp = expDouble
  log = logDouble
  sqrt = sqrtDouble
  sin = sinDouble
  cos = cosDouble
  tan = tanDouble
  asin = asinDouble
  acos = acosDouble
  atan = atanDouble
  sinh = sinhDouble
  cosh = coshDouble
  tanh = tanhDouble
  asinh = inverseSinh
  acosh = inverseCosh
  atanh = inverseTanh
  (**) = powerDouble
  logBase x y = log y / log x
  log1p = log1pDouble
  expm1 = expm1Double

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat = decodeDouble
  encodeFloat = encodeDouble
  isNaN x = x /= x
  isInfinite x = abs x > 1.7976931348623157e308
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = x == 0 && 1 / x < 0
  isIEEE _ = True

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum = intToDouble
  fromEnum x = integerToInt (truncateDouble x)
  enumFrom = fractionsFrom
  enumFromThen = fractionsFromThen
  enumFromTo x end = go 0
    where
      limit = end + 0.5
      go !k = let !y = x + k in if y <= limit then y : go (k + 1) else []
  enumFromThenTo = fractionsFromThenTo

-- Float

foreign import prim "addFloat" addFloat :: Float -> Float -> Float

foreign import prim "subtractFloat" subtractFloat :: Float -> Float -> Float

foreign import prim "multiplyFloat" multiplyFloat :: Float -> Float -> Float

foreign import prim "divideFloat" divideFloat :: Float -> Float -> Float

foreign import prim "powerFloat" powerFloat :: Float -> Float -> Float

foreign import prim "expFloat" expFloat :: Float -> Float

foreign import prim "logFloat" logFloat :: Float -> Float

foreign import prim "sinFloat" sinFloat :: Float -> Float

foreign import prim "cosFloat" cosFloat :: Float -> Float

foreign import prim "tanFloat" tanFloat :: Float -> Float

foreign import prim "asinFloat" asinFloat :: Float -> Float

foreign import prim "acosFloat" acosFloat :: Float -> Float

foreign import prim "atanFloat" atanFloat :: Float -> Float

foreign import prim "sinhFloat" sinhFloat :: Float -> Float

foreign import prim "coshFloat" coshFloat :: Float -> Float

foreign import prim "tanhFloat" tanhFloat :: Float -> Float

foreign import prim "log1pFloat" log1pFloat :: Float -> Float

foreign import prim "expm1Float" expm1Float :: Float -> Float

-- | Rounding twice does no harm to the four operations, since a Double has over twice the bits.
instance Num Float where
  (+) = addFloat
  (-) = subtractFloat
  (*) = multiplyFloat
  negate x = unsafeToFloat (negate (floatToDouble x))
  abs x = unsafeToFloat (abs (floatToDouble x))
  signum x = unsafeToFloat (signum (floatToDouble x))
  fromInteger n = doubleToFloat (integerToDouble n)
  fromInt n = doubleToFloat (intToDouble n)

instance Real Float where
  toRational x = doubleToRational (finiteDouble x)
  toFractional x = fromDouble (floatToDouble x)

instance Fractional Float where
  (/) = divideFloat
  recip x = 1 / x
  fromRational r = doubleToFloat (roundRational 24 (-149) r)
  fromDouble = doubleToFloat

-- | The number that the bits would stand for if the highest exponent were not special.
finiteDouble :: Float -> Double
finiteDouble x
  | y - y == 0 = y
  | otherwise = encodeDouble (fst (decodeDouble y)) 76
  where
    y = floatToDouble x

instance RealFrac Float where
  properFraction !x = (truncate x, unsafeToFloat (fractionDouble (floatToDouble x)))
  truncate x = truncate (finiteDouble x)
  round x = round (finiteDouble x)
  ceiling x = ceiling (finiteDouble x)
  floor x = floor (finiteDouble x)

instance Floating Float where
  pi = 3.141592653589793
  exp = expFloat
  log = logFloat
  sqrt x = doubleToFloat (sqrt (floatToDouble x))
  sin = sinFloat
  cos = cosFloat
  tan = tanFloat
  asin = asinFloat
  acos = acosFloat
  atan = atanFloat
  sinh = sinhFloat
  cosh = coshFloat
  tanh = tanhFloat
  asinh = inverseSinh
  acosh = inverseCosh
  atanh = inverseTanh
  (**) = powerFloat
  logBase x y = log y / log x
  log1p = log1pFloat
  expm1 = expm1Float

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat x = case decodeDouble (finiteDouble x) of
    (0, _) -> (0, 0)
    (m, e) -> (shiftRight m 29, e + 29)
  encodeFloat m e = doubleToFloat (encodeDouble m e)
  isNaN x = x /= x
  isInfinite x = isInfinite (floatToDouble x)
  isDenormalized x = x /= 0 && abs x < 1.17549435e-38
  isNegativeZero x = isNegativeZero (floatToDouble x)
  isIEEE _ = True

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = doubleToFloat (intToDouble n)
  fromEnum x = truncate x
  enumFrom = fractionsFrom
  enumFromThen = fractionsFromThen
  enumFromTo = fractionsFromTo
  enumFromThenTo = fractionsFromThenTo
