-- Loops written as lists: comprehensions, ranges, and pipelines that end in a sum or a length.
import Control.Monad (forM_, when)
import Data.IORef
import System.Environment (getArgs)

triangles :: Int -> [(Int, Int, Int)]
triangles perimeter =
  [ (a, b, c)
  | a <- [1 .. perimeter `div` 3]
  , b <- [a .. (perimeter - a) `div` 2]
  , let c = perimeter - a - b
  , a * a + b * b == c * c
  ]

divisorSum :: Int -> Int
divisorSum n = sum [d | d <- [1 .. n `div` 2], n `mod` d == 0]

isPrime :: Int -> Bool
isPrime n = n > 1 && all (\d -> n `rem` d /= 0) (takeWhile (\d -> d * d <= n) [2 ..])

score :: Int -> Int
score n =
  sum [a * b + c | (a, b, c) <- triangles (500 + n `mod` 500)]
    + length (filter (\k -> divisorSum k > k) [base .. base + 5])
    + length (filter isPrime [1000 * n .. 1000 * n + 100])
    + sum (zipWith (*) (concatMap (\k -> [k, -k, 1]) [1 .. 1000]) (map (`mod` 7) [n ..]))
  where
    base = 2000 + n `mod` 1000

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  total <- newIORef 0
  forM_ [1 .. size] $ \n -> do
    before <- readIORef total
    writeIORef total $! (3 * before + score n) `mod` 1000003
    when (n `mod` 1000 == 0) (readIORef total >>= print)
  readIORef total >>= print
