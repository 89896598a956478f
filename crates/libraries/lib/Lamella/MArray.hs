{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses, RankNTypes #-}

-- | Mutable arrays. Each is an `Array` whose slots are still written.
module Lamella.MArray where

import Control.Monad (zipWithM_)
import Data.Ix
import Lamella.Array (Array (..), newSlots, offset, readSlot, writeSlot)
import qualified Lamella.Array as Plain
import Lamella.IArray
import Lamella.ST

-- | Reading a slot evaluates it, so a lazy element is kept one step away.
data Box e = Box {unbox :: e}

{- HLINT ignore Box "Use newtype instead of data" -}

newtype IOArray i e = IOArray (Array i (Box e))

newtype IOUArray i e = IOUArray (Array i e)

newtype STArray s i e = STArray (Array i (Box e))

newtype STUArray s i e = STUArray (Array i e)

class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray_ :: Ix i => (i, i) -> m (a i e)
  readArray :: Ix i => a i e -> i -> m e
  writeArray :: Ix i => a i e -> i -> e -> m ()

  -- | These count the elements from zero, whatever the bounds.
  unsafeRead :: Ix i => a i e -> Int -> m e

  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()

newStrict :: Ix i => (i, i) -> e -> IO (Array i e)
newStrict (low, high) x
  | size < 0 = error "Negative range size"
  | otherwise = x `seq` newSlots size x >>= \slots -> return $! Array low high size slots
  where
    size = rangeSize (low, high)

readStrict :: Ix i => Array i e -> i -> IO e
readStrict (Array low high size slots) i = readSlot slots (offset (low, high) size i)

writeStrict :: Ix i => Array i e -> i -> e -> IO ()
writeStrict (Array low high size slots) i x = x `seq` writeSlot slots (offset (low, high) size i) x

-- | The same slots, indexed by their positions.
flat :: Array i e -> Array Int e
flat (Array _ _ size slots) = Array 0 (size - 1) size slots

newLazy :: Ix i => (i, i) -> e -> IO (Array i (Box e))
newLazy limits x = newStrict limits (Box x)

readLazy :: Ix i => Array i (Box e) -> i -> IO e
readLazy a i = readStrict a i >>= \(Box x) -> return x

writeLazy :: Ix i => Array i (Box e) -> i -> e -> IO ()
writeLazy a i x = writeStrict a i (Box x)

undefinedElement :: e
undefinedElement = error "MArray: undefined array element"

zero :: IArray UArray e => e
zero = blank (evaluated undefinedElement)

instance MArray IOArray e IO where
  getBounds (IOArray a) = return (Plain.bounds a)
  newArray limits x = IOArray <$> newLazy limits x
  newArray_ limits = newArray limits undefinedElement
  readArray (IOArray a) i = readLazy a i
  writeArray (IOArray a) i x = writeLazy a i x
  unsafeRead (IOArray a) i = readLazy (flat a) i
  unsafeWrite (IOArray a) i x = writeLazy (flat a) i x

instance IArray UArray e => MArray IOUArray e IO where
  getBounds (IOUArray a) = return (Plain.bounds a)
  newArray limits x = IOUArray <$> newStrict limits x
  newArray_ limits = newArray limits zero
  readArray (IOUArray a) i = readStrict a i
  writeArray (IOUArray a) i x = writeStrict a i x
  unsafeRead (IOUArray a) i = readStrict (flat a) i
  unsafeWrite (IOUArray a) i x = writeStrict (flat a) i x

instance MArray (STArray s) e (ST s) where
  getBounds (STArray a) = return (Plain.bounds a)
  newArray limits x = ST (STArray <$> newLazy limits x)
  newArray_ limits = newArray limits undefinedElement
  readArray (STArray a) i = ST (readLazy a i)
  writeArray (STArray a) i x = ST (writeLazy a i x)
  unsafeRead (STArray a) i = ST (readLazy (flat a) i)
  unsafeWrite (STArray a) i x = ST (writeLazy (flat a) i x)

instance IArray UArray e => MArray (STUArray s) e (ST s) where
  getBounds (STUArray a) = return (Plain.bounds a)
  newArray limits x = ST (STUArray <$> newStrict limits x)
  newArray_ limits = newArray limits zero
  readArray (STUArray a) i = ST (readStrict a i)
  writeArray (STUArray a) i x = ST (writeStrict a i x)
  unsafeRead (STUArray a) i = ST (readStrict (flat a) i)
  unsafeWrite (STUArray a) i x = ST (writeStrict (flat a) i x)

unsafeAt :: (IArray a e, Ix i) => a i e -> Int -> e
unsafeAt a i = flat (toArray a) Plain.! i

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits list = do
  a <- newArray_ limits
  zipWithM_ (writeArray a) (range limits) list
  return a

getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems a = getBounds a >>= mapM (readArray a) . range

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs a = zip . range <$> getBounds a <*> getElems a

mapArray :: (MArray a x m, MArray a e m, Ix i) => (x -> e) -> a i x -> m (a i e)
mapArray f a = do
  limits <- getBounds a
  getElems a >>= newListArray limits . map f

mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices limits f a = mapM (readArray a . f) (range limits) >>= newListArray limits

freeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze a = do
  limits <- getBounds a
  list <- getElems a
  return $! listArray limits list

thaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw a = newListArray (bounds a) (elems a)

runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray thread = runST (fmap (\(STArray a) -> fmap unbox a) thread)

runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray thread = runST (fmap (\(STUArray a) -> UArray a) thread)
