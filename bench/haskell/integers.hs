-- Big integers: modular powers, square roots to many places, factorials, and exact fractions.
import Data.Char (digitToInt)
import Data.Ratio (denominator, numerator, (%))
import System.Environment (getArgs)

powerMod :: Integer -> Integer -> Integer -> Integer
powerMod _ 0 _ = 1
powerMod base power modulus
  | even power = rest
  | otherwise = base * rest `mod` modulus
  where
    rest = powerMod (base * base `mod` modulus) (power `div` 2) modulus

squareRoot :: Integer -> Integer
squareRoot n = go (10 ^ (length (show n) `div` 2 + 1))
  where
    go x
      | next >= x = x
      | otherwise = go next
      where
        next = (x + n `div` x) `div` 2

choose :: Integer -> Integer -> Integer
choose n k = product [n - k + 1 .. n] `div` product [1 .. k]

harmonic :: Integer -> Rational
harmonic from = sum [1 % k | k <- [from .. from + 100]]

digitSum :: Integer -> Int
digitSum = sum . map digitToInt . show

trial :: Integer -> Int
trial n =
  sum . map digitSum $
    [ powerMod 3 (candidate - 1) candidate
    , squareRoot (n * 10 ^ (2000 :: Int))
    , choose (n + 1000) 500
    , numerator fraction + denominator fraction
    ]
  where
    candidate = 2 ^ (521 :: Int) + 2 * n + 1
    fraction = harmonic n

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (sum (map trial [1 .. size]))
