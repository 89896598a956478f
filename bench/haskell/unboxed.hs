-- Unboxed arrays: a sieve, a sort in place, and heat that spreads along a rod.
import Control.Monad (forM_, when)
import Control.Monad.ST (ST)
import Data.Array.ST
import Data.Array.Unboxed
import System.Environment (getArgs)

sieve :: Int -> UArray Int Bool
sieve limit = runSTUArray $ do
  prime <- newArray (2, limit) True
  forM_ (takeWhile (\p -> p * p <= limit) [2 ..]) $ \p -> do
    unmarked <- readArray prime p
    when unmarked $ forM_ [p * p, p * p + p .. limit] $ \k -> writeArray prime k False
  return prime

quicksort :: STUArray s Int Int -> Int -> Int -> ST s ()
quicksort values low high = when (low < high) $ do
  pivot <- readArray values high
  middle <- partition pivot low low
  swap middle high
  quicksort values low (middle - 1)
  quicksort values (middle + 1) high
  where
    partition pivot boundary i
      | i == high = return boundary
      | otherwise = do
          x <- readArray values i
          if x < pivot
            then swap boundary i >> partition pivot (boundary + 1) (i + 1)
            else partition pivot boundary (i + 1)
    swap = exchange values

exchange :: STUArray s Int Int -> Int -> Int -> ST s ()
exchange values i j = do
  x <- readArray values i
  readArray values j >>= writeArray values i
  writeArray values j x

sorted :: Int -> Int -> UArray Int Int
sorted count seed = runSTUArray $ do
  values <- newListArray (1, count) (iterate (\x -> (x * 1103515245 + 12345) `mod` 2147483648) seed)
  quicksort values 1 count
  return values

diffuse :: UArray Int Double -> UArray Int Double
diffuse rod = listArray (low, high) (map next [low .. high])
  where
    (low, high) = bounds rod
    next i
      | i == low || i == high = rod ! i
      | otherwise = (rod ! (i - 1) + 2 * rod ! i + rod ! (i + 1)) / 4

trial :: Int -> Int
trial n = sum [p | (p, True) <- assocs (sieve (500000 + n))] + sorted 30000 n ! 15000 + round (sum (elems rod))
  where
    rod = iterate diffuse (listArray (0, 999) (fromIntegral n : replicate 999 0)) !! 200

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (sum (map trial [1 .. size]))
