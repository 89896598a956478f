{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Bounded types and enumerations.
module Lamella.Enum where

import Lamella.Base
import Lamella.Classes
import Lamella.Num
import Lamella.Types

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Bounded Int where
  minBound = unsafeToInt (-0x8000000000000000)
  maxBound = 0x7fffffffffffffff

-- | From the first to the second, which is no less.
upTo :: Int -> Int -> [Int]
upTo !x !z = x : if x == z then [] else upTo (x + 1) z

-- | Up to the highest Int, which is not named since it is too large for a tagged word.
upFrom :: Int -> [Int]
upFrom !x = x : let next = x + 1 in if next < x then [] else upFrom next

ascend :: Integer -> Integer -> Integer -> [Integer]
ascend !step !limit !x = if x > limit then [] else x : ascend step limit (x + step)

descend :: Integer -> Integer -> Integer -> [Integer]
descend !step !limit !x = if x < limit then [] else x : descend step limit (x + step)

endless :: Integer -> Integer -> [Integer]
endless !step !x = x : endless step (x + step)

-- | A first element and so many more. The count may not fit an Int, and -1 is endless.
stride :: Int -> Int -> Integer -> [Int]
stride !step !x !more = x : if more == 0 then [] else stride step (x + step) (more - 1)

instance Enum Integer where
  succ x = x + 1
  pred x = x - 1
  toEnum = intToInteger
  fromEnum = integerToInt
  enumFrom x = endless 1 x
  enumFromThen x y = endless (y - x) x
  enumFromTo !x !z = if x > z then [] else x : enumFromTo (x + 1) z
  enumFromThenTo x y z = if y >= x then ascend (y - x) z x else descend (y - x) z x

instance Enum Int where
  succ x
    | x + 1 > x = x + 1
    | otherwise = error "Prelude.Enum.succ{Int}: tried to take `succ' of maxBound"
  pred x
    | x - 1 < x = x - 1
    | otherwise = error "Prelude.Enum.pred{Int}: tried to take `pred' of minBound"
  toEnum x = x
  fromEnum x = x
  enumFrom x = upFrom x
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo x z = if x > z then [] else upTo x z
  enumFromThenTo x y z
    | if y >= x then x > z else x < z = []
    | otherwise = stride (y - x) x (if x == y then -1 else quotInteger (from z) (from y))
    where
      from n = intToInteger n - intToInteger x

-- The methods of an enumeration whose indices run from 0 to a highest one.

derivedSucc :: Enum a => String -> Int -> a -> a
derivedSucc name highest x = succOr (pastEnd "succ" name "last") highest x

derivedPred :: Enum a => String -> a -> a
derivedPred name x = predOr (pastEnd "pred" name "first") x

succOr :: Enum a => a -> Int -> a -> a
succOr failure highest x = if fromEnum x == highest then failure else toEnum (fromEnum x + 1)

predOr :: Enum a => a -> a -> a
predOr failure x = if fromEnum x == 0 then failure else toEnum (fromEnum x - 1)

pastEnd :: String -> String -> String -> a
pastEnd method name end =
  error $
    method ++ '{' : name ++ "}: tried to take `" ++ method ++ "' of "
      ++ end ++ " tag in enumeration"

derivedEnumFrom :: Enum a => Int -> a -> [a]
derivedEnumFrom highest x = map toEnum [fromEnum x .. highest]

derivedEnumFromThen :: Enum a => Int -> a -> a -> [a]
derivedEnumFromThen highest x y = map toEnum [from, next .. if next >= from then highest else 0]
  where
    from = fromEnum x
    next = fromEnum y

badArgument :: String -> String -> a
badArgument name method = error ("Prelude.Enum." ++ name ++ '.' : method ++ ": bad argument")

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Enum () where
  succ = succOr (badArgument "()" "succ") 0
  pred = predOr (badArgument "()" "pred")
  toEnum n = if n == 0 then () else badArgument "()" "toEnum"
  fromEnum () = 0
  enumFrom = derivedEnumFrom 0
  enumFromThen = derivedEnumFromThen 0

instance Bounded Bool where
  minBound = False
  maxBound = True

instance Enum Bool where
  succ = succOr (badArgument "Bool" "succ") 1
  pred = predOr (badArgument "Bool" "pred")
  toEnum 0 = False
  toEnum 1 = True
  toEnum _ = badArgument "Bool" "toEnum"
  fromEnum False = 0
  fromEnum True = 1
  enumFrom = derivedEnumFrom 1
  enumFromThen = derivedEnumFromThen 1

instance Bounded Ordering where
  minBound = LT
  maxBound = GT

instance Enum Ordering where
  succ = succOr (badArgument "Ordering" "succ") 2
  pred = predOr (badArgument "Ordering" "pred")
  toEnum 0 = LT
  toEnum 1 = EQ
  toEnum 2 = GT
  toEnum _ = badArgument "Ordering" "toEnum"
  fromEnum LT = 0
  fromEnum EQ = 1
  fromEnum GT = 2
  enumFrom = derivedEnumFrom 2
  enumFromThen = derivedEnumFromThen 2

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10ffff'

instance Enum Char where
  succ c = if c == maxBound then badArgument "Char" "succ" else unsafeChr (ord c + 1)
  pred c = if c == minBound then badArgument "Char" "pred" else unsafeChr (ord c - 1)
  toEnum = chr
  fromEnum = ord
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo x z = unsafeCoerce [ord x .. ord z]
  enumFromThenTo x y z = unsafeCoerce [ord x, ord y .. ord z]

chr :: Int -> Char
chr n
  | n >= 0 && n <= 0x10ffff = unsafeChr n
  | otherwise = error ("Prelude.chr: bad argument: " ++ showsSigned showsDigits 9 code "")
  where
    code = intToInteger n

-- | The decimal digits of a natural number, in time quadratic in their number. It is here, below
-- Show, for the sake of 'chr'.
showsDigits :: Integer -> String -> String
showsDigits n rest
  | n < 10 = digit n rest
  | otherwise = let !more = digit (modInteger n 10) rest in showsDigits (divInteger n 10) more
  where
    digit d text = let !c = unsafeChr (unsafeToInt (d + 48)) in c : text

showsSigned :: (Integer -> String -> String) -> Int -> Integer -> String -> String
showsSigned showsMagnitude precedence n rest
  | n >= 0 = showsMagnitude n rest
  | precedence > 6 = '(' : '-' : showsMagnitude (negate n) (')' : rest)
  | otherwise = '-' : showsMagnitude (negate n) rest

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)
