{-# LANGUAGE NoImplicitPrelude #-}

-- | Values as text.
module Lamella.Show where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.List
import Lamella.Num
import Lamella.Types
import Lamella.Unicode

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x ""
  showList xs rest = showListWith shows xs rest

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inside rest = if needed then '(' : inside (')' : rest) else inside rest

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] rest = '[' : ']' : rest
showListWith element (first : others) rest = '[' : element first (go others)
  where
    go [] = ']' : rest
    go (x : xs) = ',' : element x (go xs)

showTuple :: ShowS -> [ShowS] -> ShowS
showTuple first others rest = '(' : first (foldrList (\x more -> ',' : x more) (')' : rest) others)

-- | What a derived @toEnum@ calls, with the type's name, its highest index and the argument.
badToEnum :: String -> Int -> Int -> a
badToEnum name highest n =
  error ("toEnum{" ++ name ++ "}: tag (" ++ shows n outside)
  where
    outside = ") is outside of enumeration's range (0," ++ shows highest ")"

instance Show Int where
  showsPrec precedence n rest = showsSigned showsDigits precedence (intToInteger n) rest

instance Show Integer where
  showsPrec precedence n rest = showsSigned showsNatural precedence n rest

-- | Splits a large number at the powers 10^18, 10^36, 10^72 and so on, so that the cost is that of
-- a few long divisions.
showsNatural :: Integer -> ShowS
showsNatural n rest = if n < chunk then showsDigits n rest else leading (powers chunk []) n rest
  where
    chunk = 1000000000000000000 :: Integer
    -- In what follows, a number is less than the square of the first power.
    powers p smaller
      | divInteger n p < p = p : smaller
      | otherwise = powers (p * p) (p : smaller)
    leading [] m text = showsDigits m text
    leading (p : ps) m text
      | m < p = leading ps m text
      | otherwise = let q = divInteger m p in leading ps q (padded ps (m - q * p) text)
    padded [] m text = drop 1 (showsDigits (chunk + m) text)
    padded (p : ps) m text = let q = divInteger m p in padded ps q (padded ps (m - q * p) text)

instance Show Char where
  showsPrec _ '\'' rest = "'\\''" ++ rest
  showsPrec _ c rest = '\'' : showLitChar c ('\'' : rest)
  showList text rest = '"' : go text
    where
      go [] = '"' : rest
      go ('"' : cs) = '\\' : '"' : go cs
      go (c : cs) = showLitChar c (go cs)

-- | A character as it stands in a literal. An escape is set off from text that would extend it.
showLitChar :: Char -> ShowS
showLitChar c rest
  | c == '\\' = '\\' : '\\' : rest
  | c >= ' ' && c < '\DEL' = c : rest
  | otherwise = '\\' : escape
  where
    escape
      | c > '\DEL' = shows (ord c) (before isDigit)
      | c == '\DEL' = "DEL" ++ rest
      | c == '\SO' = "SO" ++ before (== 'H')
      | c >= '\a' && c <= '\r' = "abtnvfr" !! (ord c - 7) : rest
      | otherwise = controlNames !! ord c ++ rest
    before extends = case rest of
      next : _ | extends next -> '\\' : '&' : rest
      _ -> rest

intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n < 10 = unsafeChr (n + 48)
  | n >= 10 && n < 16 = unsafeChr (n + 87)
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)

instance Show () where
  showsPrec _ () = showString "()"

instance Show Bool where
  showsPrec _ False = showString "False"
  showsPrec _ True = showString "True"

instance Show Ordering where
  showsPrec _ LT = showString "LT"
  showsPrec _ EQ = showString "EQ"
  showsPrec _ GT = showString "GT"

instance Show a => Show (Maybe a) where
  showsPrec _ Nothing = showString "Nothing"
  showsPrec precedence (Just x) = showParen (precedence > 10) (showString "Just " . showsPrec 11 x)

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) rest = '(' : shows a (',' : shows b (')' : rest))

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) rest = '(' : shows a (',' : shows b (',' : shows c (')' : rest)))
