-- | The monad with no effect.
module Control.Monad.Identity (module Exports) where

import Control.Monad as Exports
import Data.Function as Exports (fix)
import Data.Functor.Identity as Exports
