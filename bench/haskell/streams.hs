-- Lazy streams: the primes as what is left between the merged multiples of the primes, and some
-- sequences that are defined by themselves.
import Data.List (foldl', group)
import System.Environment (getArgs)

primes :: [Int]
primes = 2 : 3 : minus [5, 7 ..] (mergeAll [[p * p, p * p + 2 * p ..] | p <- tail primes])

minus :: [Int] -> [Int] -> [Int]
minus (x : xs) (y : ys)
  | x < y = x : minus xs (y : ys)
  | x == y = minus xs ys
  | otherwise = minus (x : xs) ys
minus xs _ = xs

merge :: [Int] -> [Int] -> [Int]
merge (x : xs) (y : ys) = case compare x y of
  LT -> x : merge xs (y : ys)
  EQ -> x : merge xs ys
  GT -> y : merge (x : xs) ys
merge xs ys = xs ++ ys

mergeAll :: [[Int]] -> [Int]
mergeAll ((x : xs) : rest) = x : merge xs (mergeAll (pairs rest))
  where
    pairs ((a : as) : bs : more) = (a : merge as bs) : pairs more
    pairs short = short
mergeAll _ = []

kolakoski :: [Int]
kolakoski = 1 : 2 : rest
  where
    rest = 2 : concat (zipWith replicate rest (cycle [1, 2]))

fibonacci :: Int -> [Int]
fibonacci modulus = numbers
  where
    numbers = 0 : 1 : zipWith (\a b -> (a + b) `mod` modulus) numbers (tail numbers)

checksum :: [Int] -> Int
checksum = foldl' (\total x -> (31 * total + x) `mod` 1000003) 0

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (checksum (take size (zipWith (-) (tail primes) primes)))
  print (checksum (take (4 * size) (map length (group kolakoski))))
  print (checksum (take size (filter even (fibonacci 999983))))
