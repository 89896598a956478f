{-# LANGUAGE NoImplicitPrelude #-}

-- | What every module sees unless it says otherwise.
module Prelude
  ( -- * Basic types
    Bool (..), (&&), (||), not, otherwise,
    Maybe (..), maybe, Either (..), either, Ordering (..), Char, String,
    fst, snd, curry, uncurry,

    -- * Basic classes
    Eq (..), Ord (..), Enum (..), Bounded (..),

    -- * Numbers
    Int, Integer, Float, Double, Rational, Word,
    Num ((+), (-), (*), negate, abs, signum, fromInteger),
    Real (toRational), Integral (quot, rem, div, mod, quotRem, divMod, toInteger),
    Fractional ((/), recip, fromRational), RealFrac (..), RealFloat (..),
    Floating
      ( pi, exp, log, sqrt, (**), logBase, sin, cos, tan, asin, acos, atan,
        sinh, cosh, tanh, asinh, acosh, atanh
      ),
    subtract, even, odd, gcd, lcm, (^), (^^), fromIntegral, realToFrac,

    -- * Monoids, functors and monads
    Semigroup ((<>)), Monoid (..), Functor (..), (<$>), Applicative (pure, (<*>), (*>), (<*)),
    Monad (..), MonadFail (..), mapM_, sequence_, (=<<),

    -- * Folds and traversals
    Foldable
      (elem, foldMap, foldr, foldl, foldr1, foldl1, maximum, minimum, product, sum, null, length),
    Traversable (..), and, or, any, all, concat, concatMap, notElem,

    -- * Functions
    id, const, (.), flip, ($), ($!), until, asTypeOf, seq,
    error, errorWithoutStackTrace, undefined,

    -- * Lists
    map, (++), filter, head, last, tail, init, (!!), reverse, lookup,
    scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle,
    take, drop, takeWhile, dropWhile, span, break, splitAt,
    zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords,

    -- * To and from text
    ShowS, Show (..), shows, showChar, showString, showParen,
    ReadS, Read (readsPrec, readList), reads, readParen, read, lex,

    -- * Input and output
    IO, putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact,
    FilePath, readFile, writeFile, appendFile, readIO, readLn, IOError, ioError, userError,
  )
where

import Data.Either
import Lamella.Base
import Lamella.Classes
import Lamella.Digits ()
import Lamella.Enum
import Lamella.Floating
import Lamella.Foldable
import Lamella.IO
import Lamella.IOError
import Lamella.List
import Lamella.Monoid
import Lamella.Num
import Lamella.Read
import Lamella.Real
import Lamella.Show
import Lamella.Tuples ()
import Lamella.Types
import Lamella.Unicode
import Lamella.Word
