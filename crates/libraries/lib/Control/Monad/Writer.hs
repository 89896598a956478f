-- | The writer monad, which is the lazy one.
module Control.Monad.Writer (module Exports) where

import Control.Monad.Writer.Lazy as Exports
