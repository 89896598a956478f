module Main (main, Main.map, Prelude.map) where
map = 1
main = print 1
