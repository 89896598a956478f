-- | Reading that may fail, and what it takes to define 'readPrec'.
module Text.Read
  ( Read (..), ReadS, reads, read, readParen, lex, readMaybe, readEither,
    Lexeme (..), lexP, parens, readListDefault, readListPrecDefault,
    module Text.ParserCombinators.ReadPrec,
  )
where

import Data.Char (isAlpha, isDigit)
import Lamella.Lex (isBracket)
import Lamella.Read (Read (..), ReadPrec (..), inParentheses, readBracketed, readWhole)
import Text.ParserCombinators.ReadPrec

readMaybe :: Read a => String -> Maybe a
readMaybe text = readWhole (const Nothing) Just text

readEither :: Read a => String -> Either String a
readEither text = readWhole (\reason -> Left ("Prelude.read: " ++ reason)) Right text

data Lexeme
  = Char Char | String String | Punc String | Ident String | Symbol String | Number Number | EOF
  deriving (Eq, Show)

-- | As it was written.
newtype Number = Digits String deriving (Eq, Show)

lexP :: ReadPrec Lexeme
lexP = ReadPrec (\_ text -> [(classify lexeme, rest) | (lexeme, rest) <- lex text])
  where
    classify [] = EOF
    classify lexeme@(c : _)
      | c == '\'' = Char (read lexeme)
      | c == '"' = String (read lexeme)
      | isDigit c = Number (Digits lexeme)
      | isAlpha c || c == '_' = Ident lexeme
      | isBracket c || lexeme `elem` words ".. :: = \\ | <- -> @ ~ =>" = Punc lexeme
      | otherwise = Symbol lexeme

-- | In any number of parentheses.
parens :: ReadPrec a -> ReadPrec a
parens m = ReadPrec anyDepth
  where
    anyDepth n text = withPrecedence m n text ++ inParentheses (anyDepth minPrec) text

readListDefault :: Read a => ReadS [a]
readListDefault = withPrecedence readListPrec minPrec

readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = ReadPrec (const (readBracketed reads))
