{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | The lexemes that @read@ sees, and the values of those that are literals.
module Lamella.Lex where

import Lamella.Base
import Lamella.Classes
import Lamella.List
import Lamella.Num
import Lamella.Real
import Lamella.Types
import Lamella.Unicode

type ReadS a = String -> [(a, String)]

-- | The first lexeme, which is empty at the end of the text.
lex :: ReadS String
lex [] = [("", "")]
lex text@(c : rest)
  | isSpace c = lex rest
  | isDigit c = [lexNumber text]
  | isBracket c = [([c], rest)]
  | c == '\'' = [(take (size + 2) text, after) | (_, size, '\'' : after) <- quotedChar rest]
  | c == '"' = [(take (size + 1) text, after) | (_, size, after) <- stringBody rest]
  | isAlpha c || c == '_' = [span isNameChar text]
  | isOperatorChar c = [span isOperatorChar text]
  | otherwise = []

isBracket, isNameChar, isOperatorChar :: Char -> Bool
isBracket c = c `elemList` ",;()[]{}`"
isNameChar c = isAlphaNum c || c == '_' || c == '\''
isOperatorChar c
  | isAscii c = c `elemList` "!#$%&*+-./:<=>?@\\^|~"
  | otherwise = inCategories 11 12 c || inCategories 17 21 c

-- Numbers

-- | The base that a letter after a zero stands for, if a digit of that base follows.
basePrefix :: String -> Maybe (Int, String)
basePrefix (letter : digits@(first : _))
  | (letter == 'x' || letter == 'X') && isHexDigit first = Just (16, digits)
  | (letter == 'o' || letter == 'O') && isOctDigit first = Just (8, digits)
basePrefix _ = Nothing

spanDigits :: Int -> String -> (String, String)
spanDigits base text = span (\c -> digitValue c < base) text

-- | Splits off a number from text that starts with a digit.
lexNumber :: String -> (String, String)
lexNumber ('0' : text)
  | Just (base, digits) <- basePrefix text = ('0' : take 1 text) `before` spanDigits base digits
lexNumber text = lexDecimal text

lexDecimal :: String -> (String, String)
lexDecimal text = digitsThen fraction text
  where
    digitsThen next rest = case span isDigit rest of (digits, after) -> digits `before` next after
    fraction ('.' : rest@(c : _)) | isDigit c = "." `before` digitsThen scale rest
    fraction rest = scale rest
    scale (e : rest) | e == 'e' || e == 'E', Just after <- signed rest = [e] `before` after
    scale rest = ("", rest)
    signed rest@(c : _) | isDigit c = Just (span isDigit rest)
    signed (sign : rest@(c : _))
      | (sign == '+' || sign == '-') && isDigit c = Just ([sign] `before` span isDigit rest)
    signed _ = Nothing

before :: String -> (String, String) -> (String, String)
before front (lexeme, rest) = (front ++ lexeme, rest)

-- | Joins a long number's digits in pairs, then the pairs, so that the products are balanced.
digitsValue :: Int -> String -> Integer
digitsValue base digits
  | nullList (drop 40 digits) = foldlList' (\n c -> n * radix + value c) 0 digits
  | otherwise = combine radix (reverse (map value digits))
  where
    radix = intToInteger base
    value c = intToInteger (digitValue c)
    combine :: Integer -> [Integer] -> Integer
    combine _ [n] = n
    combine weight parts = combine (weight * weight) (pairs parts)
      where
        pairs (low : high : rest) = let !n = low + high * weight in n : pairs rest
        pairs rest = rest

-- | The value of a lexeme that is an integer.
integerValue :: String -> Maybe Integer
integerValue ('0' : text) | Just (base, digits) <- basePrefix text = Just (digitsValue base digits)
integerValue digits@(_ : _) | allList isDigit digits = Just (digitsValue 10 digits)
integerValue _ = Nothing

-- | A decimal lexeme as its digits' value and a power of ten.
decimalValue :: String -> (Integer, Integer)
decimalValue lexeme =
  (digitsValue 10 (whole ++ fraction), scale (drop 1 suffix) - intToInteger (lengthList fraction))
  where
    (whole, afterWhole) = span isDigit lexeme
    (fraction, suffix) = case afterWhole of
      '.' : rest -> span isDigit rest
      rest -> ("", rest)
    scale ('-' : digits) = negate (digitsValue 10 digits)
    scale ('+' : digits) = digitsValue 10 digits
    scale digits = digitsValue 10 digits

timesPowerOfTen :: Integer -> Integer -> Rational
timesPowerOfTen m e = if e >= 0 then (m * power 10 e) :% 1 else m % power 10 (negate e)

-- Characters and strings. Each reader gives a value, how much text it took, and the rest.

literalChar :: String -> [(Char, Int, String)]
literalChar [] = []
literalChar ('\\' : text) = [(c, size + 1, drop size text) | (c, size) <- escape text]
literalChar (c : rest) = [(c, 1, rest)]

quotedChar :: String -> [(Char, Int, String)]
quotedChar ('\'' : _) = []
quotedChar text = literalChar text

-- | What follows a backslash, and its length.
escape :: String -> [(Char, Int)]
escape text = case text of
  '^' : c : _ | c >= '@' && c <= '_' -> [(unsafeChr (ord c - 64), 2)]
  c : _
    | Just meaning <- lookup c (zip "abfnrtv\\\"'" "\a\b\f\n\r\t\v\\\"'") -> [(meaning, 1)]
    | isDigit c -> numeric 0 10 text
    | Just (base, digits) <- basePrefix text -> numeric 1 base digits
  -- SOH comes before SO in the list.
  _ -> take 1 [(c, size) | (name, c) <- names, let size = lengthList name, take size text == name]
  where
    names = ("DEL", '\DEL') : zip controlNames (map unsafeChr (iterate (+ 1) 0))
    numeric prefix base rest =
      let digits = fst (spanDigits base rest)
          code = digitsValue base digits
       in [(unsafeChr (unsafeToInt code), prefix + lengthList digits) | code <= 0x10ffff]

-- | What follows the opening quote of a string, up to and including the closing one.
stringBody :: String -> [(String, Int, String)]
stringBody body = go [] 0 body
  where
    go :: String -> Int -> String -> [(String, Int, String)]
    go done !size text = case text of
      '"' : rest -> [(reverse done, size + 1, rest)]
      '\\' : '&' : rest -> go done (size + 2) rest
      '\\' : rest@(c : _) | isSpace c -> case span isSpace rest of
        (gap, '\\' : after) -> go done (size + lengthList gap + 2) after
        _ -> []
      _ -> case literalChar text of
        (c, taken, rest) : _ -> go (c : done) (size + taken) rest
        [] -> []
