-- | Immutable arrays whose elements are packed side by side.
module Data.Array.Unboxed (UArray, module Data.Array.IArray) where

import Data.Array.IArray
import Lamella.IArray (UArray)
