module Everything (module Everything, module Shared, Stack.push, Maybe (Just),) where

import Data.Char as Shared (toUpper)
import qualified Data.Char as Shared (toLower)
import Geometry.Shapes as Shared hiding (Square, side)
import qualified Stack

toLower :: String
toLower = "not the one in Data.Char"
