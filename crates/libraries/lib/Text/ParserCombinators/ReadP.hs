{-# LANGUAGE RankNTypes #-}

-- | Parsers that follow all their alternatives at once, and so never go back in the input, after
-- Claessen, "Parallel Parsing Processes". Results come in the order of how much they have read.
module Text.ParserCombinators.ReadP
  ( ReadP, ReadS, readP_to_S, readS_to_P,
    get, look, (+++), (<++), gather, pfail, eof,
    satisfy, char, string, munch, munch1, skipSpaces,
    choice, count, between, option, optional, many, many1, skipMany, skipMany1,
    sepBy, sepBy1, endBy, endBy1, chainr, chainl, chainl1, chainr1, manyTill,
  )
where

import Control.Applicative (Alternative (empty, (<|>)), Applicative (liftA2))
import Control.Monad (MonadPlus, ap, guard, replicateM, void)
import Data.Char (isSpace)

infixr 5 +++, <++

-- | What all the live alternatives want next.
data Process r
  = Consume (Char -> Process r)
  | Peek (String -> Process r)
  | Yield r (Process r)
  | Stop

merge :: Process r -> Process r -> Process r
merge (Yield x p) q = Yield x (merge p q)
merge p (Yield x q) = Yield x (merge p q)
merge Stop q = q
merge p Stop = p
merge (Consume f) (Consume g) = Consume (\c -> merge (f c) (g c))
merge (Peek f) (Peek g) = Peek (\input -> merge (f input) (g input))
merge (Peek f) q = Peek (\input -> merge (f input) q)
merge p (Peek g) = Peek (\input -> merge p (g input))

-- | A parser is given what is to follow it.
newtype ReadP a = ReadP (forall r. (a -> Process r) -> Process r)

andThen :: ReadP a -> (a -> Process r) -> Process r
andThen (ReadP p) next = p next

start :: ReadP a -> Process a
start p = p `andThen` (`Yield` Stop)

instance Functor ReadP where
  fmap f p = ReadP (\next -> p `andThen` (next . f))

instance Applicative ReadP where
  pure x = ReadP (\next -> next x)
  (<*>) = ap
  p *> q = ReadP (\next -> p `andThen` \_ -> q `andThen` next)

instance Monad ReadP where
  p >>= f = ReadP (\next -> p `andThen` \x -> f x `andThen` next)

instance MonadFail ReadP where
  fail _ = pfail

instance Alternative ReadP where
  empty = pfail
  (<|>) = (+++)

instance MonadPlus ReadP

readP_to_S :: ReadP a -> ReadS a
readP_to_S p = run (start p)
  where
    run (Consume f) (c : rest) = run (f c) rest
    run (Peek f) input = run (f input) input
    run (Yield x more) input = (x, input) : run more input
    run _ _ = []

-- | Each result must leave a suffix of the input.
readS_to_P :: ReadS a -> ReadP a
readS_to_P parse = do
  input <- look
  choice [x <$ skipTo rest input | (x, rest) <- parse input]
  where
    skipTo rest input = skip (length input - length rest)

-- The primitives

get :: ReadP Char
get = ReadP Consume

look :: ReadP String
look = ReadP Peek

pfail :: ReadP a
pfail = ReadP (const Stop)

skip :: Int -> ReadP ()
skip n = if n <= 0 then return () else get >> skip (n - 1)

(+++) :: ReadP a -> ReadP a -> ReadP a
p +++ q = ReadP (\next -> merge (p `andThen` next) (q `andThen` next))

-- | The right side only if the left has no result. The left runs ahead to its first result, and
-- goes on from there once the others have caught up.
(<++) :: ReadP a -> ReadP a -> ReadP a
p <++ q = look >>= ahead 0 (start p)
  where
    ahead n (Consume f) (c : rest) = n `seq` ahead (n + 1) (f c) rest
    ahead n (Peek f) input = ahead n (f input) input
    ahead n found@(Yield _ _) _ = skip n >> ReadP (resume found)
    ahead _ _ _ = q

resume :: Process a -> (a -> Process r) -> Process r
resume (Consume f) next = Consume (\c -> resume (f c) next)
resume (Peek f) next = Peek (\input -> resume (f input) next)
resume (Yield x more) next = merge (next x) (resume more next)
resume Stop _ = Stop

-- | Also gives the text that was read.
gather :: ReadP a -> ReadP (String, a)
gather p = ReadP (resume (record [] (start p)))
  where
    record seen (Consume f) = Consume (\c -> record (c : seen) (f c))
    record seen (Peek f) = Peek (record seen . f)
    record seen (Yield x more) = Yield (reverse seen, x) (record seen more)
    record _ Stop = Stop

-- Characters

eof :: ReadP ()
eof = look >>= guard . null

satisfy :: (Char -> Bool) -> ReadP Char
satisfy test = ReadP (\next -> Consume (\c -> if test c then next c else Stop))

char :: Char -> ReadP Char
char c = satisfy (== c)

string :: String -> ReadP String
string text = text <$ mapM_ char text

-- | As many as there are, with no shorter result.
munch, munch1 :: (Char -> Bool) -> ReadP String
munch test = look >>= \input -> let text = takeWhile test input in text <$ skip (length text)
munch1 test = liftA2 (:) (satisfy test) (munch test)

skipSpaces :: ReadP ()
skipSpaces = void (munch isSpace)

-- Combinators

choice :: [ReadP a] -> ReadP a
choice ps = foldr (+++) pfail ps

count :: Int -> ReadP a -> ReadP [a]
count n p = replicateM n p

between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close p = open *> p <* close

option :: a -> ReadP a -> ReadP a
option x p = p +++ return x

optional :: ReadP a -> ReadP ()
optional p = option () (void p)

-- | Gathers in reverse, so that offering each prefix to what follows takes constant time.
many, many1 :: ReadP a -> ReadP [a]
many p = go []
  where
    go seen = return (reverse seen) +++ (p >>= \x -> go (x : seen))
many1 p = liftA2 (:) p (many p)

skipMany, skipMany1 :: ReadP a -> ReadP ()
skipMany p = return () +++ skipMany1 p
skipMany1 p = p >> skipMany p

sepBy, sepBy1, endBy, endBy1 :: ReadP a -> ReadP separator -> ReadP [a]
sepBy p separator = option [] (sepBy1 p separator)
sepBy1 p separator = liftA2 (:) p (many (separator >> p))
endBy p separator = many (p <* separator)
endBy1 p separator = many1 (p <* separator)

chainl, chainr :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainl p operator x = option x (chainl1 p operator)
chainr p operator x = option x (chainr1 p operator)

chainl1, chainr1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainl1 p operator = p >>= extend
  where
    extend x = option x (operator >>= \f -> p >>= extend . f x)
chainr1 p operator = p >>= \x -> option x (operator >>= \f -> f x <$> chainr1 p operator)

manyTill :: ReadP a -> ReadP end -> ReadP [a]
manyTill p end = go []
  where
    go seen = (reverse seen <$ end) <++ (p >>= \x -> go (x : seen))
