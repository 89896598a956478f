-- | Parsers that know the precedence of their context.
module Text.ParserCombinators.ReadPrec
  ( ReadPrec, Prec, minPrec, lift, prec, step, reset, get, look, (+++), (<++), pfail, choice,
    readPrec_to_P, readP_to_Prec, readPrec_to_S, readS_to_Prec,
  )
where

import Control.Applicative (Alternative (..))
import Control.Monad (MonadPlus, ap)
import Lamella.Read (ReadPrec (..))
import Text.ParserCombinators.ReadP (ReadP, readP_to_S, readS_to_P)
import qualified Text.ParserCombinators.ReadP as ReadP

infixr 5 +++, <++

type Prec = Int

instance Functor ReadPrec where
  fmap f m = ReadPrec (\n text -> [(f x, rest) | (x, rest) <- withPrecedence m n text])

instance Applicative ReadPrec where
  pure x = ReadPrec (\_ text -> [(x, text)])
  (<*>) = ap

instance Monad ReadPrec where
  m >>= f =
    ReadPrec (\n -> concatMap (\(x, rest) -> withPrecedence (f x) n rest) . withPrecedence m n)

instance MonadFail ReadPrec where
  fail _ = pfail

instance Alternative ReadPrec where
  empty = pfail
  (<|>) = (+++)

instance MonadPlus ReadPrec

minPrec :: Prec
minPrec = 0

lift :: ReadP a -> ReadPrec a
lift parser = readP_to_Prec (const parser)

-- | Fails in a context that binds more tightly.
prec :: Prec -> ReadPrec a -> ReadPrec a
prec own m = ReadPrec (\n -> if n <= own then withPrecedence m own else const [])

step, reset :: ReadPrec a -> ReadPrec a
step m = ReadPrec (\n -> withPrecedence m (n + 1))
reset m = ReadPrec (\_ -> withPrecedence m minPrec)

get :: ReadPrec Char
get = lift ReadP.get

look :: ReadPrec String
look = lift ReadP.look

(+++), (<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
a +++ b = readP_to_Prec (\n -> readPrec_to_P a n ReadP.+++ readPrec_to_P b n)
a <++ b = readP_to_Prec (\n -> readPrec_to_P a n ReadP.<++ readPrec_to_P b n)

pfail :: ReadPrec a
pfail = ReadPrec (\_ _ -> [])

choice :: [ReadPrec a] -> ReadPrec a
choice = foldr (+++) pfail

readPrec_to_P :: ReadPrec a -> Int -> ReadP a
readPrec_to_P m n = readS_to_P (withPrecedence m n)

readP_to_Prec :: (Int -> ReadP a) -> ReadPrec a
readP_to_Prec parser = ReadPrec (readP_to_S . parser)

readPrec_to_S :: ReadPrec a -> Int -> ReadS a
readPrec_to_S = withPrecedence

readS_to_Prec :: (Int -> ReadS a) -> ReadPrec a
readS_to_Prec = ReadPrec
