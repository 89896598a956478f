-- | Mutable state inside a pure function.
module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Lamella.ST
