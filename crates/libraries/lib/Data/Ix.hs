{-# LANGUAGE NoImplicitPrelude #-}

-- | Types that index arrays.
module Data.Ix (Ix (range, index, inRange, rangeSize)) where

import Lamella.Ix
import Prelude ()
