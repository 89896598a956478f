{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Equality and order.
module Lamella.Classes where

import Lamella.Types

infix 4 ==, /=, <, <=, >, >=
infixr 3 &&
infixr 2 ||

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y
    | x == y = EQ
    | x <= y = LT
    | otherwise = GT
  x < y = case compare x y of LT -> True; _ -> False
  x <= y = case compare x y of GT -> False; _ -> True
  x > y = case compare x y of GT -> True; _ -> False
  x >= y = case compare x y of LT -> False; _ -> True
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

(&&) :: Bool -> Bool -> Bool
True && y = y
False && _ = False

(||) :: Bool -> Bool -> Bool
True || _ = True
False || y = y

not :: Bool -> Bool
not True = False
not False = True

-- | The first order, or the second if that is a tie.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare EQ next = next
thenCompare order _ = order

foreign import prim "equal" eqInt :: Int -> Int -> Bool

foreign import prim "notEqual" neInt :: Int -> Int -> Bool

foreign import prim "less" ltInt :: Int -> Int -> Bool

foreign import prim "lessOrEqual" leInt :: Int -> Int -> Bool

foreign import prim "greater" gtInt :: Int -> Int -> Bool

foreign import prim "greaterOrEqual" geInt :: Int -> Int -> Bool

compareInt :: Int -> Int -> Ordering
compareInt x y
  | ltInt x y = LT
  | eqInt x y = EQ
  | otherwise = GT

instance Eq Int where
  (==) = eqInt
  (/=) = neInt

instance Ord Int where
  compare = compareInt
  (<) = ltInt
  (<=) = leInt
  (>) = gtInt
  (>=) = geInt
  max x y = if leInt x y then y else x
  min x y = if leInt x y then x else y

foreign import prim "equal" eqInteger :: Integer -> Integer -> Bool

foreign import prim "less" ltInteger :: Integer -> Integer -> Bool

foreign import prim "lessOrEqual" leInteger :: Integer -> Integer -> Bool

foreign import prim "greater" gtInteger :: Integer -> Integer -> Bool

foreign import prim "greaterOrEqual" geInteger :: Integer -> Integer -> Bool

instance Eq Integer where
  (==) = eqInteger
  x /= y = not (eqInteger x y)

instance Ord Integer where
  compare x y
    | ltInteger x y = LT
    | eqInteger x y = EQ
    | otherwise = GT
  (<) = ltInteger
  (<=) = leInteger
  (>) = gtInteger
  (>=) = geInteger
  max x y = if leInteger x y then y else x
  min x y = if leInteger x y then x else y

instance Eq Char where
  x == y = eqInt (ord x) (ord y)
  x /= y = neInt (ord x) (ord y)

instance Ord Char where
  compare x y = compareInt (ord x) (ord y)
  x < y = ltInt (ord x) (ord y)
  x <= y = leInt (ord x) (ord y)
  x > y = gtInt (ord x) (ord y)
  x >= y = geInt (ord x) (ord y)

foreign import prim "equalDouble" eqDouble :: Double -> Double -> Bool

foreign import prim "lessDouble" ltDouble :: Double -> Double -> Bool

foreign import prim "lessOrEqualDouble" leDouble :: Double -> Double -> Bool

instance Eq Double where
  (==) = eqDouble
  x /= y = not (eqDouble x y)

instance Ord Double where
  compare x y
    | ltDouble x y = LT
    | eqDouble x y = EQ
    | otherwise = GT
  (<) = ltDouble
  (<=) = leDouble
  !x > y = ltDouble y x
  !x >= y = leDouble y x
  max x y = if leDouble x y then y else x
  min x y = if leDouble x y then x else y

instance Eq Float where
  x == y = floatToDouble x == floatToDouble y
  x /= y = floatToDouble x /= floatToDouble y

instance Ord Float where
  compare x y = compare (floatToDouble x) (floatToDouble y)
  x < y = floatToDouble x < floatToDouble y
  x <= y = floatToDouble x <= floatToDouble y
  x > y = floatToDouble x > floatToDouble y
  x >= y = floatToDouble x >= floatToDouble y

instance Eq () where
  () == () = True

instance Ord () where
  compare () () = EQ

instance Eq Bool where
  True == y = y
  False == y = not y

instance Ord Bool where
  compare False True = LT
  compare True False = GT
  compare _ _ = EQ

instance Eq Ordering where
  LT == LT = True
  EQ == EQ = True
  GT == GT = True
  _ == !_ = False

instance Ord Ordering where
  compare x y | x == y = EQ
  compare LT _ = LT
  compare _ GT = LT
  compare _ _ = GT

instance Eq a => Eq (Maybe a) where
  Nothing == Nothing = True
  Just x == Just y = x == y
  _ == _ = False

instance Ord a => Ord (Maybe a) where
  compare Nothing Nothing = EQ
  compare Nothing (Just _) = LT
  compare (Just _) Nothing = GT
  compare (Just x) (Just y) = compare x y

instance Eq a => Eq [a] where
  [] == [] = True
  (x : xs) == (y : ys) = x == y && xs == ys
  _ == _ = False

instance Ord a => Ord [a] where
  compare [] [] = EQ
  compare [] (_ : _) = LT
  compare (_ : _) [] = GT
  compare (x : xs) (y : ys) = case compare x y of
    EQ -> compare xs ys
    order -> order

-- | What the compiler calls for a string in a pattern.
eqString :: String -> String -> Bool
eqString [] [] = True
eqString (x : xs) (y : ys) = x == y && eqString xs ys
eqString _ _ = False

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a, b) (a', b') = compare a a' `thenCompare` compare b b'

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (a', b', c') = a == a' && b == b' && c == c'

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  compare (a, b, c) (a', b', c') =
    compare a a' `thenCompare` (compare b b' `thenCompare` compare c c')
