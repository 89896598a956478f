{-# LANGUAGE FunctionalDependencies #-}

-- | Formatting in the manner of C, with any number of arguments.
module Text.Printf
  ( printf, hPrintf, PrintfType, HPrintfType, IsChar (..),

    -- * Formatting other types
    PrintfArg (..), FieldFormatter, FieldFormat (..), FormatAdjustment (..), FormatSign (..),
    ModifierParser, FormatParse (..), vFmt,
    formatString, formatChar, formatInt, formatInteger, formatRealFloat,
    errorBadFormat, errorShortFormat, errorMissingArgument, errorBadArgument, perror,
  )
where

import Data.Char (chr, intToDigit, isDigit, isUpper, ord, toUpper)
import Data.Int
import Data.List (stripPrefix)
import Data.Maybe (fromMaybe)
import Data.Word
import Numeric
import System.IO (Handle, hPutStr)

printf :: PrintfType r => String -> r
printf format = collect format []

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle format = collectFor handle format []

data Argument = Argument ModifierParser FieldFormatter

argument :: PrintfArg a => a -> Argument
argument x = Argument (parseFormat x) (formatArg x)

-- | Takes the arguments one by one, and keeps the last first.
class PrintfType r where
  collect :: String -> [Argument] -> r

instance IsChar c => PrintfType [c] where
  collect format arguments = map fromChar (render format (reverse arguments))

-- | @()@ alone. An instance for just @IO ()@ would leave each statement of a @do@ block ambiguous.
class Unit a | -> a where
  unit :: a

instance Unit () where
  unit = ()

instance Unit a => PrintfType (IO a) where
  collect format arguments = unit <$ putStr (collect format arguments)

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  collect format arguments x = collect format (argument x : arguments)

class HPrintfType r where
  collectFor :: Handle -> String -> [Argument] -> r

instance Unit a => HPrintfType (IO a) where
  collectFor handle format arguments = unit <$ hPutStr handle (collect format arguments)

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  collectFor handle format arguments x = collectFor handle format (argument x : arguments)

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where
  toChar c = c
  fromChar c = c

-- The format

data FormatAdjustment = LeftAdjust | ZeroPad

data FormatSign = SignPlus | SignSpace

data FieldFormat = FieldFormat
  { fmtWidth :: Maybe Int,
    fmtPrecision :: Maybe Int,
    fmtAdjust :: Maybe FormatAdjustment,
    fmtSign :: Maybe FormatSign,
    fmtAlternate :: Bool,
    fmtModifiers :: String,
    fmtChar :: Char
  }

data FormatParse = FormatParse {fpModifiers :: String, fpChar :: Char, fpRest :: String}

type FieldFormatter = FieldFormat -> ShowS

-- | Reads what follows the precision.
type ModifierParser = String -> FormatParse

render :: String -> [Argument] -> String
render [] [] = []
render [] _ = errorShortFormat
render ('%' : '%' : rest) arguments = '%' : render rest arguments
render ('%' : _) [] = errorMissingArgument
render ('%' : rest) arguments = renderField rest arguments
render (c : rest) arguments = c : render rest arguments

-- | From just after a percent sign to the end of the format.
renderField :: String -> [Argument] -> String
renderField text arguments = case remaining of
  [] -> errorMissingArgument
  Argument parse formatter : others -> case parse afterPrecision of
    FormatParse modifiers letter rest -> formatter (field modifiers letter) (render rest others)
  where
    (flags, afterFlags) = span (`elem` "-+ #0") text
    (width, afterWidth, unused) = number afterFlags arguments
    (precision, afterPrecision, remaining) = case afterWidth of
      '.' : digits -> case number digits unused of
        (n, rest, others) -> (Just (fromMaybe 0 n), rest, others)
      _ -> (Nothing, afterWidth, unused)
    field = FieldFormat (abs <$> width) (precision >>= natural) adjustment sign ('#' `elem` flags)
    natural n = if n < 0 then Nothing else Just n
    adjustment
      | '-' `elem` flags || any (< 0) width = Just LeftAdjust
      | '0' `elem` flags = Just ZeroPad
      | otherwise = Nothing
    sign
      | '+' `elem` flags = Just SignPlus
      | ' ' `elem` flags = Just SignSpace
      | otherwise = Nothing

-- | A width or a precision: digits, or a star that stands for the next argument.
number :: String -> [Argument] -> (Maybe Int, String, [Argument])
number ('*' : _) [] = errorMissingArgument
number ('*' : rest) (Argument _ formatter : others) = case formatter decimal "" of
  '-' : digits -> (negate <$> digitsToInt digits, rest, others)
  digits -> (digitsToInt digits, rest, others)
  where
    decimal = FieldFormat Nothing Nothing Nothing Nothing False "" 'd'
number text arguments = case span isDigit text of
  (digits, rest) -> (digitsToInt digits, rest, arguments)

digitsToInt :: String -> Maybe Int
digitsToInt [] = Nothing
digitsToInt digits = Just (foldl (\n c -> 10 * n + ord c - ord '0') 0 digits)

-- | The modifiers of an integer, each before its own prefixes, and the bits that they stand for.
sizes :: [(String, Int)]
sizes = [("hh", 8), ("h", 16), ("ll", 64), ("l", 32), ("L", 64)]

parseLetter, parseSize :: ModifierParser
parseLetter [] = errorShortFormat
parseLetter (letter : rest) = FormatParse "" letter rest
parseSize text = case [(size, rest) | (size, _) <- sizes, Just rest <- [stripPrefix size text]] of
  (size, rest) : _ -> (parseLetter rest) {fpModifiers = size}
  [] -> parseLetter text

-- | Says which letter @%v@ stands for.
vFmt :: Char -> FieldFormat -> FieldFormat
vFmt letter field = if fmtChar field == 'v' then field {fmtChar = letter} else field

-- The arguments

class PrintfArg a where
  formatArg :: a -> FieldFormatter
  parseFormat :: a -> ModifierParser
  parseFormat _ = parseLetter

instance IsChar c => PrintfArg [c] where
  formatArg = formatString

instance PrintfArg Double where
  formatArg = formatRealFloat

instance PrintfArg Float where
  formatArg = formatRealFloat

instance PrintfArg Char where
  formatArg = formatChar
  parseFormat _ = parseSize

instance PrintfArg Integer where
  formatArg = formatInteger
  parseFormat _ = parseSize

instance PrintfArg Int where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Int8 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Int16 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Int32 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Int64 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Word where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Word8 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Word16 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Word32 where
  formatArg = formatInt
  parseFormat _ = parseSize

instance PrintfArg Word64 where
  formatArg = formatInt
  parseFormat _ = parseSize

formatString :: IsChar c => [c] -> FieldFormatter
formatString text field = case fmtChar (vFmt 's' field) of
  's' -> pad field "" (maybe id take (fmtPrecision field) (map toChar text))
  letter -> errorBadFormat letter

formatChar :: Char -> FieldFormatter
formatChar c field = formatWhole (Just 0) (toInteger (ord c)) (vFmt 'c' field)

formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n = formatWhole (Just (-2 * toInteger (minBound `asTypeOf` n))) (toInteger n)

formatInteger :: Integer -> FieldFormatter
formatInteger n = formatWhole Nothing n

-- | Given what the type adds to a negative number to make it unsigned.
formatWhole :: Maybe Integer -> Integer -> FieldFormatter
formatWhole modulus n field = case fmtChar (vFmt (if modulus == Just 0 then 'u' else 'd') field) of
  'd' -> signed
  'i' -> signed
  'u' -> unsigned "" show
  'x' -> unsigned "0x" (`showHex` "")
  'X' -> unsigned "0X" (map toUpper . (`showHex` ""))
  'o' -> unsigned "0" (`showOct` "")
  'b' -> unsigned "0b" (\m -> showIntAtBase 2 intToDigit m "")
  'c'
    | isCharacter, Nothing <- fmtPrecision field, "" <- fmtModifiers field ->
        pad field "" [chr (fromInteger n)]
    | otherwise -> perror "illegal char conversion"
  letter -> errorBadFormat letter
  where
    isCharacter = n >= 0 && n <= toInteger (ord maxBound)
    signed = padDigits (if n < 0 then "-" else plus field) (show (abs n))
    unsigned prefix digits =
      padDigits (if fmtAlternate field && n /= 0 then prefix else "") (digits wrapped)
    wrapped
      | n >= 0 = n
      | Just m <- maybe modulus (Just . (2 ^)) (lookup (fmtModifiers field) sizes) = n + m
      | otherwise = errorBadArgument
    -- A precision is a least number of digits, and takes the place of padding with zeros.
    padDigits prefix digits = case (fmtPrecision field, fmtAdjust field) of
      (Nothing, _) -> pad field prefix digits
      (Just least, Just ZeroPad) -> pad field {fmtAdjust = Nothing} prefix (widen least digits)
      (Just least, _) -> pad field prefix (widen least digits)
    widen 0 "0" = ""
    widen least digits = replicate (least - length digits) '0' ++ digits

formatRealFloat :: RealFloat a => a -> FieldFormatter
formatRealFloat x field = case cased (shower (fmtPrecision field) x "") of
  '-' : digits -> pad field "-" digits
  digits -> pad field (plus field) digits
  where
    letter = fmtChar (vFmt 'g' field)
    cased = if isUpper letter then map toUpper else id
    shower
      | letter `elem` "eE" = showEFloat
      | letter `elem` "fF" = if fmtAlternate field then showFFloatAlt else showFFloat
      | letter `elem` "gG" = if fmtAlternate field then showGFloatAlt else showGFloat
      | otherwise = errorBadFormat letter

-- | The sign of a number that is not negative.
plus :: FieldFormat -> String
plus field = case fmtSign field of
  Just SignPlus -> "+"
  Just SignSpace -> " "
  Nothing -> ""

-- | Fills the width. Zeros go between the prefix and the text.
pad :: FieldFormat -> String -> String -> ShowS
pad field prefix text rest = case fmtAdjust field of
  Just LeftAdjust -> prefix ++ text ++ fill ' ' ++ rest
  Just ZeroPad -> prefix ++ fill '0' ++ text ++ rest
  Nothing -> fill ' ' ++ prefix ++ text ++ rest
  where
    fill = replicate (maybe 0 (subtract (length prefix + length text)) (fmtWidth field))

-- Errors

perror :: String -> a
perror message = error ("printf: " ++ message)

errorBadFormat :: Char -> a
errorBadFormat letter = perror ("bad formatting char " ++ show letter)

errorShortFormat, errorMissingArgument, errorBadArgument :: a
errorShortFormat = perror "formatting string ended prematurely"
errorMissingArgument = perror "argument list ended prematurely"
errorBadArgument = perror "bad argument"
