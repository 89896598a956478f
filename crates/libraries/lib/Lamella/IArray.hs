{-# LANGUAGE BangPatterns, FlexibleContexts, FlexibleInstances, MultiParamTypeClasses #-}

-- | One interface to the immutable arrays, lazy and unboxed.
module Lamella.IArray where

import Control.Monad (forM_)
import Data.Ix
import Lamella.Array (Array (..), checkedSize)
import qualified Lamella.Array as Plain
import Lamella.Host (unsafePerformIO)
import Lamella.Ix (offset)
import Lamella.Packed

infixl 9 !, //

-- | The bounds, the number of elements, and their bits.
data UArray i e = UArray !i !i !Int !(Packed e)

-- | The methods that are actions serve to fill a new array, and for the mutable ones.
class IArray a e where
  bounds :: Ix i => a i e -> (i, i)
  numElements :: Ix i => a i e -> Int

  -- | An array of one element, or of none that has been given.
  allocate :: Ix i => (i, i) -> Maybe e -> IO (a i e)

  duplicate :: a i e -> IO (a i e)

  -- | Evaluates the element.
  peek :: a i e -> Int -> IO e

  poke :: a i e -> Int -> e -> IO ()

  -- | Passes on an element, which is evaluated only if that costs nothing.
  withElement :: a i e -> Int -> (e -> b) -> b

  accumArray :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
  accum :: Ix i => (e -> x -> e) -> a i e -> [(i, x)] -> a i e

instance IArray Array e where
  bounds = Plain.bounds
  numElements (Array _ _ size _) = size
  allocate (low, high) initial = do
    let !size = checkedSize (low, high)
    slots <- maybe (Plain.newSlots size Plain.missing) (Plain.newSlots size) initial
    return $! Array low high size slots
  duplicate (Array low high size slots) = Plain.copySlots slots >>= \copy -> return $! Array low high size copy
  peek (Array _ _ _ slots) n = Plain.readSlot slots n
  poke (Array _ _ _ slots) n x = Plain.writeSlot slots n x
  withElement (Array _ _ _ slots) n use = use (Plain.indexSlots slots n)
  accumArray = Plain.accumArray
  accum = Plain.accum

instance Unboxed e => IArray UArray e where
  bounds (UArray low high _ _) = (low, high)
  numElements (UArray _ _ size _) = size
  allocate (low, high) initial = do
    let !size = checkedSize (low, high)
    block <- newPacked size
    forM_ initial (fillPacked block size)
    return $! UArray low high size block
  duplicate (UArray low high size block) = copyPacked block >>= \copy -> return $! UArray low high size copy
  peek (UArray _ _ _ block) n = load block n
  poke (UArray _ _ _ block) n x = store block n x
  withElement a n use = use $! unsafePerformIO (peek a n)
  accumArray step initial limits pairs = make (allocate limits (Just initial)) (combine step pairs)
  accum step a pairs = make (duplicate a) (combine step pairs)

make :: IO (a i e) -> (a i e -> IO ()) -> a i e
make new fill = unsafePerformIO (new >>= \a -> a <$ fill a)

position :: (IArray a e, Ix i) => a i e -> i -> Int
position a i = offset (bounds a) (numElements a) i

assign :: (IArray a e, Ix i) => [(i, e)] -> a i e -> IO ()
assign pairs a = forM_ pairs (\(i, x) -> poke a (position a i) x)

combine :: (IArray a e, Ix i) => (e -> x -> e) -> [(i, x)] -> a i e -> IO ()
combine step pairs a = forM_ pairs $ \(i, x) -> do
  let !n = position a i
  peek a n >>= \old -> poke a n (step old x)

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array limits pairs = make (allocate limits Nothing) (assign pairs)

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray limits list = make (allocate limits Nothing) (\a -> Plain.fillWith (poke a) list (numElements a))

(!) :: (IArray a e, Ix i) => a i e -> i -> e
a ! i = withElement a (position a i) id

unsafeAt :: (IArray a e, Ix i) => a i e -> Int -> e
unsafeAt a n = withElement a n id

indices :: (IArray a e, Ix i) => a i e -> [i]
indices a = range (bounds a)

elems :: (IArray a e, Ix i) => a i e -> [e]
elems a = go 0
  where
    go n = if n >= numElements a then [] else withElement a n (: go (n + 1))

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs a = go 0 (indices a)
  where
    go !_ [] = []
    go n (i : rest) = withElement a n (\x -> (i, x) : go (n + 1) rest)

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
a // pairs = make (duplicate a) (assign pairs)

amap :: (IArray a x, IArray a e, Ix i) => (x -> e) -> a i x -> a i e
amap f a = listArray (bounds a) (map f (elems a))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap limits f a = listArray limits [a ! f i | i <- range limits]

instance (Ix i, Eq e, IArray UArray e) => Eq (UArray i e) where
  a == b
    | numElements a == 0 = numElements b == 0
    | otherwise = bounds a == bounds b && elems a == elems b

instance (Ix i, Ord e, IArray UArray e) => Ord (UArray i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e, IArray UArray e) => Show (UArray i e) where
  showsPrec precedence a = Plain.showsArray precedence (bounds a) (assocs a)
