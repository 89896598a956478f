-- | Arrays by the positions of their elements. Unlike in GHC, a position outside the array's memory
-- ends the run with an error.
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

getNumElements :: (MArray a e m, Ix i) => a i e -> m Int
getNumElements a = rangeSize <$> getBounds a

unsafeNewArray_ :: (MArray a e m, Ix i) => (i, i) -> m (a i e)
unsafeNewArray_ limits = newArray_ limits
