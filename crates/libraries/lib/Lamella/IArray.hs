{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses #-}

-- | One interface to the immutable arrays, lazy and strict.
module Lamella.IArray where

import Data.Int
import Data.Ix
import Data.Word
import Lamella.Array (Array)
import qualified Lamella.Array as Plain

infixl 9 !, //

-- | An array whose elements have all been evaluated.
newtype UArray i e = UArray (Array i e)

class IArray a e where
  toArray :: a i e -> Array i e
  fromArray :: Array i e -> a i e

  -- | An element that has not been given. The argument is there for its type.
  blank :: a i e -> e

instance IArray Array e where
  toArray a = a
  fromArray a = a
  blank _ = Plain.missing

evaluated :: Array i e -> UArray i e
evaluated a = foldr seq (UArray a) a

make :: (IArray a e, Ix i) => (i, i) -> (Int -> Plain.Slots e -> IO ()) -> a i e
make limits fill = result
  where
    result = fromArray (Plain.build limits (blank result) fill)

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array limits pairs = make limits (Plain.assign limits pairs)

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray limits list = make limits (Plain.fillFrom list)

accumArray :: (IArray a e, Ix i) => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
accumArray step initial limits pairs = fromArray (Plain.accumArray step initial limits pairs)

(!) :: (IArray a e, Ix i) => a i e -> i -> e
a ! i = toArray a Plain.! i

bounds :: (IArray a e, Ix i) => a i e -> (i, i)
bounds a = Plain.bounds (toArray a)

indices :: (IArray a e, Ix i) => a i e -> [i]
indices a = range (bounds a)

elems :: (IArray a e, Ix i) => a i e -> [e]
elems a = Plain.elems (toArray a)

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs a = Plain.assocs (toArray a)

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
a // pairs = fromArray (toArray a Plain.// pairs)

accum :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(i, x)] -> a i e
accum step a pairs = fromArray (Plain.accum step (toArray a) pairs)

amap :: (IArray a x, IArray a e, Ix i) => (x -> e) -> a i x -> a i e
amap f a = fromArray (fmap f (toArray a))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap limits f a = fromArray (Plain.ixmap limits f (toArray a))

instance (Ix i, Eq e) => Eq (UArray i e) where
  UArray a == UArray b = a == b

instance (Ix i, Ord e) => Ord (UArray i e) where
  compare (UArray a) (UArray b) = compare a b

instance (Ix i, Show i, Show e) => Show (UArray i e) where
  showsPrec precedence (UArray a) = showsPrec precedence a

instance IArray UArray Bool where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = False

instance IArray UArray Char where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = '\0'

instance IArray UArray Double where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Float where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Int where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Int8 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Int16 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Int32 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Int64 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Word where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Word8 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Word16 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Word32 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0

instance IArray UArray Word64 where
  toArray (UArray a) = a
  fromArray = evaluated
  blank _ = 0
