{-# LANGUAGE NoImplicitPrelude #-}

-- | Integers as bits in two's complement.
module Data.Bits
  ( Bits (..), FiniteBits (..), bitDefault, testBitDefault, popCountDefault, toIntegralSized,
  )
where

import Lamella.Bits
