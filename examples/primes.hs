-- Two infinite lists that are defined in terms of themselves.

-- | Each prime strikes out its multiples only from its square on, so finding the nth prime has
-- opened only about the square root of n of these filters.
primes :: [Int]
primes = 2 : sieve primes [3 ..]
  where
    sieve (p : ps) candidates =
      let (settled, rest) = span (< p * p) candidates
       in settled ++ sieve ps [n | n <- rest, n `mod` p /= 0]
    sieve [] candidates = candidates

-- | The numbers with no prime factor above 5, in order.
hamming :: [Integer]
hamming = 1 : foldr1 merge [map (* factor) hamming | factor <- [2, 3, 5]]
  where
    merge left@(x : xs) right@(y : ys) = case compare x y of
      LT -> x : merge xs right
      EQ -> x : merge xs ys
      GT -> y : merge left ys
    merge xs ys = xs ++ ys

main :: IO ()
main = do
  putStrLn ("primes:  " ++ unwords (map show (take 15 primes)))
  putStrLn ("twins:   " ++ show (take 5 [(p, q) | (p, q) <- zip primes (tail primes), q == p + 2]))
  putStrLn ("hamming: " ++ unwords (map show (take 15 hamming)))
