-- Types, values, type variables and modules do not share names.
module Main (main, Main (..)) where

data Main = Main Int | Int deriving Show
newtype Show' a = Show a

a :: a -> a
a a = a

main = print [a (Main.Main 1), Int, case Show Int of Show it -> it]
