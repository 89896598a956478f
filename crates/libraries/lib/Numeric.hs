{-# LANGUAGE BangPatterns #-}

-- | Numbers to and from text, in other bases and formats than those of Show and Read.
module Numeric
  ( showSigned, showIntAtBase, showInt, showHex, showOct,
    showFloat, showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt, floatToDigits,
    readSigned, readInt, readDec, readOct, readHex, readFloat, lexDigits,
    fromRat, Floating (..),
  )
where

import Lamella.Digits
import Lamella.Floating (Floating (..))
import Lamella.Lex (decimalValue, digitsValue, integerValue, spanDigits, timesPowerOfTen)
import Lamella.List (foldlList')
import Lamella.Show (intToDigit)
import Lamella.Unicode (digitValue, isDigit)

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned showPositive precedence x
  | x < 0 = showParen (precedence > 6) (showChar '-' . showPositive (negate x))
  | otherwise = showPositive x

showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit number
  | base <= 1 = error ("Numeric.showIntAtBase: applied to unsupported base " ++ show base)
  | number < 0 = error ("Numeric.showIntAtBase: applied to negative number " ++ show number)
  | otherwise = go number
  where
    go n rest = case quotRem n base of
      (q, r) -> let !c = digit (fromIntegral r) in if q == 0 then c : rest else go q (c : rest)

showInt :: Integral a => a -> ShowS
showInt n
  | n < 0 = error "Numeric.showInt: can't show negative numbers"
  | otherwise = shows (toInteger n)

showHex, showOct :: (Integral a, Show a) => a -> ShowS
showHex n = showIntAtBase 16 intToDigit n
showOct n = showIntAtBase 8 intToDigit n

-- | With so many digits after the point, or else as many as are needed. The alternative forms
-- always have a point.
showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt ::
  RealFloat a => Maybe Int -> a -> ShowS
showEFloat places = showShortest (scientific places)
showFFloat places = showShortest (fixed "" places)
showFFloatAlt places = showShortest (fixed "." places)
showGFloat places = showShortest (general "" places)
showGFloatAlt places = showShortest (general "." places)

general, fixed :: String -> Maybe Int -> [Int] -> Int -> String
general point places digits e
  | e < 0 || e > 7 = scientific places digits e
  | otherwise = fixed point places digits e
fixed _ Nothing digits e = positional digits e
fixed point (Just wanted) digits e = whole ++ if places == 0 then point else '.' : fraction
  where
    places = max 0 wanted
    text = show (leadingDigits (e + places) digits)
    padded = replicate (places + 1 - length text) '0' ++ text
    (whole, fraction) = splitAt (length padded - places) padded

scientific :: Maybe Int -> [Int] -> Int -> String
scientific Nothing digits e = exponential digits e
scientific (Just wanted) digits e =
  take 1 text ++ ['.' | places > 0] ++ take places (drop 1 text ++ repeat '0') ++ 'e' : show scale
  where
    places = max 0 wanted
    text = show (leadingDigits (places + 1) digits)
    -- Rounding up may have added a digit.
    scale = if digits == [0] then 0 else e - 1 + length text - (places + 1)

-- | The number that so many of the first digits make, rounded with ties to even.
leadingDigits :: Int -> [Int] -> Integer
leadingDigits count digits = round (timesPowerOfTen value (toInteger (count - length digits)))
  where
    value = digitsValue 10 (map intToDigit digits)

readSigned :: Real a => ReadS a -> ReadS a
readSigned readPositive = readParen False $ \text -> case lex text of
  [("-", after)] -> [(negate x, rest) | (x, rest) <- whole after]
  _ -> whole text
  where
    whole text = [(x, rest) | (lexeme, rest) <- lex text, (x, "") <- readPositive lexeme]

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base isValid value text = case span isValid text of
  ([], _) -> []
  (digits, rest) -> [(foldlList' (\n c -> n * base + fromIntegral (value c)) 0 digits, rest)]

readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec = readBase 10
readOct = readBase 8
readHex = readBase 16

readBase :: Num a => Int -> ReadS a
readBase base text@(c : _)
  | digitValue c < base, (digits, rest) <- spanDigits base text =
      [(fromInteger (digitsValue base digits), rest)]
readBase _ _ = []

readFloat :: RealFrac a => ReadS a
readFloat text =
  [(fromRational (value lexeme), rest) | (lexeme@(c : _), rest) <- lex text, isDigit c]
  where
    value lexeme =
      maybe (uncurry timesPowerOfTen (decimalValue lexeme)) fromInteger (integerValue lexeme)

lexDigits :: ReadS String
lexDigits text = [(digits, rest) | (digits@(_ : _), rest) <- [span isDigit text]]

fromRat :: RealFloat a => Rational -> a
fromRat r = fromRational r
