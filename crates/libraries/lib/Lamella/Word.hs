{-# LANGUAGE BangPatterns, CPP, NoImplicitPrelude #-}

-- | Word, and what all integers of a fixed size share. Each is an Integer that is kept in range.
module Lamella.Word where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Ix
import Lamella.Num
import Lamella.Read
import Lamella.Real
import Lamella.Show
import Lamella.Types

sizedSucc, sizedPred :: (Bounded a, Integral a) => String -> a -> a
sizedSucc name x
  | x == maxBound = error ("Enum.succ{" ++ name ++ "}: tried to take `succ' of maxBound")
  | otherwise = x + 1
sizedPred name x
  | x == minBound = error ("Enum.pred{" ++ name ++ "}: tried to take `pred' of minBound")
  | otherwise = x - 1

sizedToEnum :: (Bounded a, Integral a) => String -> Int -> a
sizedToEnum name n
  | toInteger x == toInteger n = x
  | otherwise = error ("Enum.toEnum{" ++ name ++ "}: tag (" ++ show n ++ outside)
  where
    x = fromIntegral n
    bounds = (toInteger (minBound `asTypeOf` x), toInteger (maxBound `asTypeOf` x))
    outside = ") is outside of bounds " ++ show bounds

sizedFromEnum :: String -> Integer -> Int
sizedFromEnum name n
  | fitsInt n = unsafeToInt n
  | otherwise = error ("Enum.fromEnum{" ++ name ++ "}: value (" ++ show n ++ outside)
  where
    outside = ") is outside of Int's bounds " ++ show (minBound :: Int, maxBound :: Int)

-- | A quotient, which overflows if the lowest number is divided by -1.
fitting :: Integral a => Integer -> a
fitting n = let x = fromInteger n in if toInteger x == n then x else overflow

#define QUOTIENT SIZED
#define LOWEST 0
#define SIZED Word
#define NAME "Word"
#define HIGHEST 0xffffffffffffffff
#define WRAP(n) andInteger n 0xffffffffffffffff
#include "sized.h"
