module Numeric (showHex) where

showHex :: Int -> String
showHex _ = "the program's own module"
