{-# LANGUAGE BangPatterns #-}
import Data.Array

total !acc [] = acc
total !acc (x : xs) = total (acc + x) xs

main = do
  let !table = listArray (0, 2) "abc"
      (!a, b) = (1, undefined)
  print (total 0 [1 .. 100], table ! 1, table!2, (table !) 0, (\ !x -> x) a)
