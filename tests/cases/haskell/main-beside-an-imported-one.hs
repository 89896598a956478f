module Shout where

import Runnable

main :: IO ()
main = putStrLn (greeting ++ "!") >> Runnable.main
