-- Elements may refer to the array, and one that is never used is never evaluated.
import Data.Array

main :: IO ()
main = do
  let fibs = listArray (0, 50) (0 : 1 : [fibs ! (n - 1) + fibs ! (n - 2) | n <- [2 .. 50]]) :: Array Int Integer
  print (fibs ! 50)
  let holes = array (1, 3) [(1, 'a'), (2, undefined)] :: Array Int Char
  print (holes ! 1, length (elems holes), (holes // [(3, 'c')]) ! 3)
  print (elems (accum (\_ new -> new) holes [(2, 'b'), (3, 'c')]))
