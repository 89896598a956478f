{-# LANGUAGE NoImplicitPrelude #-}

-- | Floating point as text: the fewest digits that tell a number from its neighbours, by the
-- method of Burger and Dybvig, "Printing Floating-Point Numbers Quickly and Accurately".
module Lamella.Digits (floatToDigits, showFloat, showShortest, exponential, positional) where

import Lamella.Base
import Lamella.Classes
import Lamella.Floating
import Lamella.List
import Lamella.Num
import Lamella.Real
import Lamella.Show
import Lamella.Types

-- | The digits @ds@ and the exponent @e@ of a number that is @0.ds@ times the base to the @e@.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits base x =
  shortest base (floatRadix x) (floatDigits x) (fst (floatRange x)) (decodeFloat x)

shortest :: Integer -> Integer -> Int -> Int -> (Integer, Int) -> ([Int], Int)
shortest _ _ _ _ (0, _) = ([0], 0)
shortest base radix digits minimal (decoded, decodedPlace) =
  settle estimate (value * stretch) (unit * shrink) (above * stretch) (below * stretch)
  where
    -- A denormal number is decoded with more digits than it has.
    lowest = minimal - digits
    place = max lowest decodedPlace
    m = quotInteger decoded (radix `raisedTo` (place - decodedPlace))

    -- The number is value / unit. Half the gaps to its neighbours are above / unit and
    -- below / unit; the lower is narrower at a power of the radix.
    narrowing = if place > lowest && m == radix `raisedTo` (digits - 1) then radix else 1
    below = radix `raisedTo` place
    above = narrowing * below
    value = 2 * m * above
    unit = 2 * narrowing * radix `raisedTo` negate place

    -- Never too high, and seldom more than 1 too low.
    estimate = unsafeToInt (floorDouble (bits * log 2 / log (integerToDouble base)))
    bits = intToDouble (bitLength value - bitLength unit - 1)
    stretch = base `raisedTo` negate estimate
    shrink = base `raisedTo` estimate

    settle :: Int -> Integer -> Integer -> Integer -> Integer -> ([Int], Int)
    settle e r s up down
      | r + up <= s = (generate r s up down, e)
      | otherwise = settle (e + 1) r (s * base) up down

    generate :: Integer -> Integer -> Integer -> Integer -> [Int]
    generate r s up down
      | low && (not high || 2 * r' < s) = [digit]
      | high = [digit + 1]
      | otherwise = digit : generate r' s up' down'
      where
        (q, r') = quotRem (r * base) s
        digit = unsafeToInt q
        up' = up * base
        down' = down * base
        low = r' < down'
        high = r' + up' > s

-- | 1 if the exponent is negative.
raisedTo :: Integer -> Int -> Integer
raisedTo base n
  | n <= 0 = 1
  | base == 2 = shiftLeft 1 n
  | even n = half * half
  | otherwise = half * half * base
  where
    half = base `raisedTo` quotInt n 2

-- | Writes the sign and the special values, and leaves the digits of the rest to a layout.
showShortest :: RealFloat a => ([Int] -> Int -> String) -> a -> ShowS
showShortest layout x rest
  | isNaN x = "NaN" ++ rest
  | x < 0 || isNegativeZero x = '-' : magnitude (negate x) ++ rest
  | otherwise = magnitude x ++ rest
  where
    magnitude y = if isInfinite y then "Infinity" else uncurry layout (floatToDigits 10 y)

showFloat :: RealFloat a => a -> ShowS
showFloat x = showShortest layout x
  where
    layout digits e = if e < 0 || e > 7 then exponential digits e else positional digits e

exponential :: [Int] -> Int -> String
exponential [0] _ = "0.0e0"
exponential digits e = positional digits 1 ++ 'e' : show (e - 1)

positional :: [Int] -> Int -> String
positional digits e
  | e <= 0 = '0' : '.' : replicate (negate e) '0' ++ text
  | otherwise = take e (text ++ repeat '0') ++ '.' : if nullList fraction then "0" else fraction
  where
    text = map intToDigit digits
    fraction = drop e text

showsDouble :: RealFloat a => Int -> a -> ShowS
showsDouble precedence x =
  showParen (precedence > 6 && (x < 0 || isNegativeZero x)) (showFloat x)

instance Show Double where
  showsPrec = showsDouble

instance Show Float where
  showsPrec = showsDouble
