-- | Ways out of the guarantees of a state thread.
module Control.Monad.ST.Unsafe (unsafeInterleaveST, unsafeIOToST, unsafeSTToIO) where

import Lamella.ST
