{-# LANGUAGE NoImplicitPrelude #-}

-- | Classes of characters, and the functions that split text by them.
module Lamella.Unicode where

import Lamella.Base
import Lamella.Classes
import Lamella.List
import Lamella.Num
import Lamella.Types

-- | The position of a character's general category in Unicode's order: letters from 0, marks from
-- 5, numbers from 8, punctuation from 11, symbols from 18, separators from 22, others from 25.
foreign import prim "generalCategory" categoryIndex :: Char -> Int

foreign import prim "toUpper" unicodeUpper :: Char -> Char

foreign import prim "toLower" unicodeLower :: Char -> Char

foreign import prim "toTitle" toTitle :: Char -> Char

inCategories :: Int -> Int -> Char -> Bool
inCategories low high c = let index = categoryIndex c in index >= low && index <= high

isAscii, isLatin1, isAsciiUpper, isAsciiLower, isDigit, isOctDigit, isHexDigit :: Char -> Bool
isAscii c = c < '\x80'
isLatin1 c = c <= '\xff'
isAsciiUpper c = c >= 'A' && c <= 'Z'
isAsciiLower c = c >= 'a' && c <= 'z'
isDigit c = c >= '0' && c <= '9'
isOctDigit c = c >= '0' && c <= '7'
isHexDigit c = digitValue c < 16

isSpace, isUpper, isLower, isAlpha, isAlphaNum, isControl, isPrint :: Char -> Bool
isSpace c
  | isAscii c = c == ' ' || c >= '\t' && c <= '\r'
  | otherwise = categoryIndex c == 22
isUpper c
  | isAscii c = isAsciiUpper c
  | otherwise = let index = categoryIndex c in index == 0 || index == 2
isLower c = if isAscii c then isAsciiLower c else categoryIndex c == 1
isAlpha c = if isAscii c then isAsciiLower c || isAsciiUpper c else categoryIndex c <= 4
isAlphaNum c = isAlpha c || if isAscii c then isDigit c else isNumber c
isControl c = c < ' ' || c >= '\DEL' && c <= '\x9f'
isPrint c = if isAscii c then not (isControl c) else categoryIndex c <= 22

isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isMark c = inCategories 5 7 c
isNumber c = inCategories 8 10 c
isPunctuation c = inCategories 11 17 c
isSymbol c = inCategories 18 21 c
isSeparator c = inCategories 22 24 c

toUpper :: Char -> Char
toUpper c
  | isAsciiLower c = unsafeChr (ord c - 32)
  | isAscii c = c
  | otherwise = unicodeUpper c

toLower :: Char -> Char
toLower c
  | isAsciiUpper c = unsafeChr (ord c + 32)
  | isAscii c = c
  | otherwise = unicodeLower c

-- | The value of a hexadecimal digit, and 16 for any other character.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - 48
  | c >= 'a' && c <= 'f' = ord c - 87
  | c >= 'A' && c <= 'F' = ord c - 55
  | otherwise = 16

-- | The names of the characters from 0 to 32.
controlNames :: [String]
controlNames =
  words
    "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
    \DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

lines :: String -> [String]
lines [] = []
lines text = line : rest
  where
    -- Both parts are selectors of one pair, so a long line is not kept for the sake of the rest.
    (line, rest) = case break (== '\n') text of
      (front, back) -> (front, lines (drop 1 back))

unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

words :: String -> [String]
words text = case dropWhile isSpace text of
  [] -> []
  start -> case break isSpace start of
    (word, rest) -> word : words rest

unwords :: [String] -> String
unwords [] = []
unwords (first : others) = first ++ go others
  where
    go [] = []
    go (word : rest) = ' ' : word ++ go rest
