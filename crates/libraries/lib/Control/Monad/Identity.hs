-- | The monad with no effect.
module Control.Monad.Identity (module Exports) where

import Control.Monad as Exports
import Control.Monad.Fix as Exports
import Data.Functor.Identity as Exports
