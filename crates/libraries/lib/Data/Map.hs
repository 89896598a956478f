-- | Finite maps from ordered keys to lazy values.
module Data.Map (module Data.Map.Lazy) where

import Data.Map.Lazy
