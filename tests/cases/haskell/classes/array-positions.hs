import Data.Array.Base
import Data.Array.ST

main :: IO ()
main = print (table, unsafeAt table 1, numElements table)
  where
    table = runSTUArray $ do
      cells <- newListArray ('a', 'c') [1, 2, 3 :: Int]
      unsafeRead cells 2 >>= unsafeWrite cells 0
      return cells
