-- | Unicode characters.
module Data.Char
  ( Char, GeneralCategory (..), generalCategory,
    isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint,
    isDigit, isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator,
    isAscii, isLatin1, isAsciiUpper, isAsciiLower, toUpper, toLower, toTitle,
    digitToInt, intToDigit, ord, chr, showLitChar, lexLitChar, readLitChar,
  )
where

import Data.Ix
import Lamella.Enum (chr)
import Lamella.Lex (literalChar)
import Lamella.Show (intToDigit, showLitChar)
import Lamella.Types (ord)
import Lamella.Unicode

data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation
  | InitialQuote | FinalQuote | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Enum, Bounded, Ix, Show, Read)

generalCategory :: Char -> GeneralCategory
generalCategory c = toEnum (categoryIndex c)

isLetter :: Char -> Bool
isLetter c = isAlpha c

digitToInt :: Char -> Int
digitToInt c
  | isHexDigit c = digitValue c
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)

readLitChar :: ReadS Char
readLitChar text = [(c, skipEmpty rest) | (c, _, rest) <- literalChar text]

lexLitChar :: ReadS String
lexLitChar text = [(take size text, skipEmpty rest) | (_, size, rest) <- literalChar text]

skipEmpty :: String -> String
skipEmpty ('\\' : '&' : rest) = skipEmpty rest
skipEmpty rest = rest
