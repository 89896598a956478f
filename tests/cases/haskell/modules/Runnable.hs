-- A module that can be imported or run.
module Runnable where

greeting :: String
greeting = "hello"

main :: IO ()
main = putStrLn "the imported main"
