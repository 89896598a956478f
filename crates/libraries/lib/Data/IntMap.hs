-- | Finite maps from 'Int's to lazy values.
module Data.IntMap (module Data.IntMap.Lazy) where

import Data.IntMap.Lazy
