import Data.Array

main :: IO ()
main = do
  print (accumArray (+) 0 ('a', 'd') [(c, 1 :: Int) | c <- "abacab"])
  print (elems (accumArray (flip (:)) [] (0, 1) [(n `mod` 2, n) | n <- [1 .. 5 :: Int]]))
  print (elems (accumArray (\_ new -> new) undefined (False, True) [(True, 1), (False, 2)]))
  print (traverse (\x -> [x, x + 1]) (listArray (LT, LT) [1]))
