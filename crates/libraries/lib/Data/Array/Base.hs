-- | Arrays by the positions of their elements. Unlike GHC's, these functions check them.
module Data.Array.Base
  ( IArray, UArray, STUArray, MArray (getBounds, newArray, newArray_, unsafeRead, unsafeWrite),
    unsafeAt, numElements, getNumElements, unsafeNewArray_, unsafeFreeze, unsafeThaw,
    array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, amap, ixmap,
    newListArray, readArray, writeArray, mapArray, mapIndices, getElems, getAssocs, freeze, thaw,
  )
where

import Data.Array.Unsafe
import Data.Ix
import Lamella.IArray
import Lamella.MArray

numElements :: (IArray a e, Ix i) => a i e -> Int
numElements a = rangeSize (bounds a)

getNumElements :: (MArray a e m, Ix i) => a i e -> m Int
getNumElements a = rangeSize <$> getBounds a

unsafeNewArray_ :: (MArray a e m, Ix i) => (i, i) -> m (a i e)
unsafeNewArray_ limits = newArray_ limits
