{-# LANGUAGE FlexibleContexts #-}
-- Mutable and strict arrays.
import Control.Monad
import Control.Monad.ST
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed

sieve :: Int -> UArray Int Bool
sieve n = runSTUArray $ do
  marks <- newArray (2, n) True
  let strike i = forM_ [2 * i, 3 * i .. n] (\j -> writeArray marks j False)
  forM_ [2 .. n] $ \i -> readArray marks i >>= \isPrime -> when isPrime (strike i)
  return marks

swap :: (MArray a e m, Ix i) => a i e -> i -> i -> m ()
swap a i j = do
  x <- readArray a i
  readArray a j >>= writeArray a i
  writeArray a j x

total :: [Int] -> Int
total xs = runST $ do
  a <- newListArray (1, length xs) xs :: ST s (STUArray s Int Int)
  sum <$> getElems a

main :: IO ()
main = do
  print ([i | (i, True) <- assocs (sieve 30)], total [1, 2, 3])
  print (runSTArray (newListArray (0, 2) "abc" >>= \a -> swap a 0 2 >> return a) :: Array Int Char)
  lazy <- newArray_ (0, 1) :: IO (IOArray Int String)
  writeArray lazy 0 "kept" >> swap lazy 0 1 >> readArray lazy 1 >>= putStrLn
  let u = listArray ((0, 0), (1, 1)) [1.5, 2, 3] :: UArray (Int, Int) Double
  copy <- thaw u :: IO (IOUArray (Int, Int) Double)
  swap copy (0, 0) (1, 1)
  frozen <- freeze copy
  writeArray copy (0, 1) 9
  print (frozen == u, frozen, amap (> 2) (u // [((0, 0), 7)]))
  mapArray negate copy >>= getAssocs >>= print
  print (accumArray (+) 0 (0, 2) [(0, 1), (2, 5), (0, 2)] :: UArray Int Int)
