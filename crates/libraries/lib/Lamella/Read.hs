{-# LANGUAGE NoImplicitPrelude #-}

-- | Values from text. A reader gives every way in which a prefix of the text can be read.
module Lamella.Read (module Lamella.Read, ReadS, lex) where

import Lamella.Base
import Lamella.Classes
import Lamella.Floating
import Lamella.Lex
import Lamella.List
import Lamella.Num
import Lamella.Real
import Lamella.Types
import Lamella.Unicode

-- | A reader that is told the precedence of its context. Its instances are with its operations.
newtype ReadPrec a = ReadPrec {withPrecedence :: Int -> ReadS a}

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec = withPrecedence readPrec
  readList = readBracketed reads
  readPrec = ReadPrec readsPrec
  readListPrec = ReadPrec (const readList)

reads :: Read a => ReadS a
reads text = readsPrec 0 text

-- | The value that is the whole text, or the kind of parse that there is instead.
readWhole :: Read a => (String -> b) -> (a -> b) -> String -> b
readWhole failure success text = case [x | (x, rest) <- reads text, allList isSpace rest] of
  [x] -> success x
  [] -> failure "no parse"
  _ -> failure "ambiguous parse"

read :: Read a => String -> a
read text = readWhole (\reason -> error ("Prelude.read: " ++ reason)) id text

-- | What follows a bracket or a comma, if that comes next.
afterMark :: Char -> String -> [String]
afterMark mark text = case dropWhile isSpace text of
  c : rest | c == mark -> [rest]
  _ -> []

readParen :: Bool -> ReadS a -> ReadS a
readParen needed reader = if needed then inParentheses anyDepth else anyDepth
  where
    anyDepth text = reader text ++ inParentheses anyDepth text

inParentheses :: ReadS a -> ReadS a
inParentheses reader text =
  [(x, rest) | inside <- afterMark '(' text, (x, end) <- reader inside, rest <- afterMark ')' end]

readBracketed :: ReadS a -> ReadS [a]
readBracketed element = readParen False (concatMapList start . afterMark '[')
  where
    start text = close [] text ++ next [] text
    close done text = [(reverse done, rest) | rest <- afterMark ']' text]
    next done text = case element text of
      -- The usual case is a tail call, so that a long list needs no stack.
      [(x, rest)] -> more (x : done) rest
      readings -> concatMapList (\(x, rest) -> more (x : done) rest) readings
    more done text = case afterMark ',' text of
      rest : _ -> next done rest
      [] -> close done text

-- What derived instances are made of. A reader grows to the right from 'readPure'.

-- | Each reader needs parentheses where the context's precedence is above its own.
readChoice :: [(Int, ReadS a)] -> Int -> ReadS a
readChoice readers precedence text =
  [reading | (own, reader) <- readers, precedence <= own || own > 10, reading <- reader text]
    ++ inParentheses (readChoice readers 0) text

readPure :: a -> ReadS a
readPure x text = [(x, text)]

readToken :: String -> ReadS a -> ReadS a
readToken token reader text =
  [(x, rest) | (x, after) <- reader text, (lexeme, rest) <- lex after, lexeme == token]

readField :: Read b => Int -> ReadS (b -> a) -> ReadS a
readField precedence reader text =
  [(f x, rest) | (f, after) <- reader text, (x, rest) <- readsPrec precedence after]

readConstants :: [(String, a)] -> Int -> ReadS a
readConstants table _ = readParen False $ \text ->
  [(x, rest) | (lexeme, rest) <- lex text, Just x <- [lookup lexeme table]]

readComponent :: Read b => ReadS (b -> a) -> ReadS a
readComponent reader = readField 0 (readToken "," reader)

-- | A tuple, given its constructor and what reads the components after the first.
readTuple :: Read b => (b -> c) -> (ReadS c -> ReadS a) -> ReadS a
readTuple constructor others = readParen True (others (readField 0 (readPure constructor)))

-- | A number, given the value of a lexeme. As in GHC, a minus sign needs no parentheses.
readNumber :: Num a => (String -> Maybe a) -> ReadS a
readNumber value text = case lex text of
  [("(", _)] -> inParentheses (readNumber value) text
  [("-", after)] -> [(negate x, rest) | (x, rest) <- unsigned (lex after)]
  lexemes -> unsigned lexemes
  where
    unsigned lexemes = [(x, rest) | (lexeme, rest) <- lexemes, Just x <- [value lexeme]]

readIntegral :: Num a => Int -> ReadS a
readIntegral precedence text =
  [(fromInteger n, rest) | (n, rest) <- readsPrec precedence text]

floatingValue :: RealFloat a => String -> Maybe a
floatingValue "NaN" = Just (0 / 0)
floatingValue "Infinity" = Just (1 / 0)
floatingValue lexeme
  | Just n <- integerValue lexeme = Just (fromRational (n :% 1))
  | c : _ <- lexeme, isDigit c = Just (scaled (decimalValue lexeme))
  | otherwise = Nothing
  where
    -- A power of ten that is far out of range is not worth computing.
    scaled (m, e)
      | m == 0 || e < -400 - intToInteger (bitLength m) = 0
      | e > 400 = 1 / 0
      | otherwise = fromRational (timesPowerOfTen m e)

instance Read Integer where
  readsPrec _ = readNumber integerValue

instance Read Int where
  readsPrec = readIntegral

instance Read Double where
  readsPrec _ = readNumber floatingValue

instance Read Float where
  readsPrec _ = readNumber floatingValue

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec = readChoice [(7, readField 8 (readToken "%" (readField 8 (readPure (%)))))]

instance Read Char where
  readsPrec _ = readParen False $ \text ->
    [(c, rest) | inside <- afterMark '\'' text, (c, _, '\'' : rest) <- quotedChar inside]
  readList text = readParen False string text ++ readBracketed reads text
    where
      string quoted = [(s, rest) | body <- afterMark '"' quoted, (s, _, rest) <- stringBody body]

instance Read () where
  readsPrec _ = readParen True (readPure ())

instance Read Bool where
  readsPrec = readConstants [("False", False), ("True", True)]

instance Read Ordering where
  readsPrec = readConstants [("LT", LT), ("EQ", EQ), ("GT", GT)]

instance Read a => Read (Maybe a) where
  readsPrec =
    readChoice
      [ (11, readToken "Nothing" (readPure Nothing)),
        (10, readField 11 (readToken "Just" (readPure Just)))
      ]

instance Read a => Read [a] where
  readsPrec = withPrecedence readListPrec

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readTuple (,) readComponent

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readTuple (,,) (readComponent . readComponent)
