-- Each run of a thread has its own references, and a trace leaves values as they are.
import Control.Monad
import Control.Monad.ST
import Data.STRef
import Debug.Trace

total :: [Int] -> Int
total xs = runST $ do
  cell <- newSTRef 0
  forM_ xs (modifySTRef' cell . (+))
  readSTRef cell

fresh :: ST s (Bool, Bool, Char)
fresh = do
  a <- newSTRef undefined
  b <- newSTRef 'b'
  modifySTRef a succ
  writeSTRef a 'a'
  (,,) (a == a) (a == b) <$> readSTRef b

main :: IO ()
main = do
  print (map total [[1 .. 10], [], [1 .. 10]], runST fresh)
  print (take 3 (runST (fixST (\xs -> return (1 : map (* 2) xs)))) :: [Int])
  stToIO fresh >>= print
  print (fst (traceEvent "event" 'x', trace undefined ()))
