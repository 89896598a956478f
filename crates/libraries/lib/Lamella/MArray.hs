{-# LANGUAGE FlexibleContexts, FlexibleInstances, MultiParamTypeClasses, RankNTypes #-}

-- | Mutable arrays. Each is an immutable one whose elements are still written.
module Lamella.MArray where

import Data.Ix
import Lamella.Array (Array, fillWith, withElements)
import Lamella.IArray
import Lamella.ST

-- | Reading a slot evaluates it, so a lazy element is kept one step away.
data Box e = Box e

{- HLINT ignore Box "Use newtype instead of data" -}

newtype IOArray i e = IOArray (Array i (Box e))

newtype IOUArray i e = IOUArray (UArray i e)

newtype STArray s i e = STArray (Array i (Box e))

newtype STUArray s i e = STUArray (UArray i e)

class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray_ :: Ix i => (i, i) -> m (a i e)
  readArray :: Ix i => a i e -> i -> m e
  writeArray :: Ix i => a i e -> i -> e -> m ()

  -- | These count the elements from zero, whatever the bounds.
  unsafeRead :: Ix i => a i e -> Int -> m e

  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()

  -- | The instances here read a copy lazily, so that the list need never be whole.
  getElems :: Ix i => a i e -> m [e]

  readArray a i = getBounds a >>= \limits -> unsafeRead a (index limits i)
  writeArray a i x = getBounds a >>= \limits -> unsafeWrite a (index limits i) x
  unsafeRead a n = getBounds a >>= \limits -> readArray a (range limits !! n)
  unsafeWrite a n x = getBounds a >>= \limits -> writeArray a (range limits !! n) x
  getElems a = getBounds a >>= mapM (readArray a) . range

peekLazy :: Array i (Box e) -> Int -> IO e
peekLazy a n = peek a n >>= \(Box x) -> return x

unboxAll :: [Box e] -> [e]
unboxAll boxes = [x | Box x <- boxes]

undefinedElement :: e
undefinedElement = error "MArray: undefined array element"

instance MArray IOArray e IO where
  getBounds (IOArray a) = return (bounds a)
  newArray limits x = IOArray <$> allocate limits (Just (Box x))
  newArray_ limits = newArray limits undefinedElement
  readArray (IOArray a) i = peekLazy a (position a i)
  writeArray (IOArray a) i x = poke a (position a i) (Box x)
  unsafeRead (IOArray a) n = peekLazy a n
  unsafeWrite (IOArray a) n x = poke a n (Box x)
  getElems (IOArray a) = unboxAll . elems <$> duplicate a

instance IArray UArray e => MArray IOUArray e IO where
  getBounds (IOUArray a) = return (bounds a)
  newArray limits x = IOUArray <$> allocate limits (Just x)
  newArray_ limits = IOUArray <$> allocate limits Nothing
  readArray (IOUArray a) i = peek a (position a i)
  writeArray (IOUArray a) i x = poke a (position a i) x
  unsafeRead (IOUArray a) n = peek a n
  unsafeWrite (IOUArray a) n x = poke a n x
  getElems (IOUArray a) = elems <$> duplicate a

instance MArray (STArray s) e (ST s) where
  getBounds (STArray a) = return (bounds a)
  newArray limits x = ST (STArray <$> allocate limits (Just (Box x)))
  newArray_ limits = newArray limits undefinedElement
  readArray (STArray a) i = ST (peekLazy a (position a i))
  writeArray (STArray a) i x = ST (poke a (position a i) (Box x))
  unsafeRead (STArray a) n = ST (peekLazy a n)
  unsafeWrite (STArray a) n x = ST (poke a n (Box x))
  getElems (STArray a) = ST (unboxAll . elems <$> duplicate a)

instance IArray UArray e => MArray (STUArray s) e (ST s) where
  getBounds (STUArray a) = return (bounds a)
  newArray limits x = ST (STUArray <$> allocate limits (Just x))
  newArray_ limits = ST (STUArray <$> allocate limits Nothing)
  readArray (STUArray a) i = ST (peek a (position a i))
  writeArray (STUArray a) i x = ST (poke a (position a i) x)
  unsafeRead (STUArray a) n = ST (peek a n)
  unsafeWrite (STUArray a) n x = ST (poke a n x)
  getElems (STUArray a) = ST (elems <$> duplicate a)

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits list = do
  a <- newArray_ limits
  fillWith (unsafeWrite a) list (rangeSize limits)
  return a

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
runSTArray thread = runST (fmap (\(STArray a) -> withElements a (unboxAll (foldr (:) [] a))) thread)

runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray thread = runST (fmap (\(STUArray a) -> a) thread)
