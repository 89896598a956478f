module Greeter where

main :: IO Int
main = putStrLn "the module need not be called Main" >> return 1
