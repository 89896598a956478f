import Data.IORef
import System.IO

main :: IO ()
main = do
  a <- newIORef undefined
  b <- newIORef 0
  -- Reading does not evaluate.
  _ <- readIORef a
  writeIORef a 1
  mapM_ (\n -> modifyIORef' a (* n)) [1 .. 5 :: Int]
  atomicModifyIORef b (\n -> (n + 1, n)) >>= print
  print (a == a, a == b)
  mapM readIORef [a, b] >>= print
  fixIO (\xs -> return (1 : map (* 2) xs)) >>= print . take 4
