-- | The state monad, which is the lazy one.
module Control.Monad.State (module Exports) where

import Control.Monad.State.Lazy as Exports
