-- Integers on both sides of the 61 bits that need no allocation, with and without a sign.
import Data.Bits
import Data.Int
import Data.List (foldl')
import Data.Word

samples :: Num a => [a]
samples = map fromInteger [1, 3, -1, -7, 2 ^ 60 - 1, 2 ^ 60, -(2 ^ 60) - 1, 2 ^ 63 - 1, 2 ^ 63 + 5]

digest :: Integral a => [a] -> Integer
digest = foldl' (\total x -> (total * 1000003 + toInteger x) `mod` (2 ^ 89 - 1)) 0

survey :: (Integral a, FiniteBits a) => [a] -> [Integer]
survey xs =
  [digest [f x y | x <- xs, y <- xs] | f <- [(+), (-), (*), quot, rem, div, mod, min, (.&.), (.|.), xor]]
    ++ [digest [f x n | x <- xs, n <- [0, 1, 13, 63, 64, 70]] | f <- [shiftL, shiftR, rotateL, rotateR]]
    ++ [digest [f x | x <- xs] | f <- [popCount, countLeadingZeros, countTrailingZeros, fromIntegral]]

scramble :: Int -> Word64 -> Word64
scramble 0 x = x
scramble n x = scramble (n - 1) (let y = x `xor` shiftL x 13 in (y `xor` shiftR y 7) * 0x2545f4914f6cdd1d)

main :: IO ()
main = do
  print (survey (samples :: [Int]))
  print (survey (samples :: [Int64]))
  print (survey (samples :: [Word]))
  print (survey (samples :: [Word64]))
  print (survey (filter (/= 0) samples :: [Word32]))
  print (scramble 100 1, maxBound :: Word64, [maxBound - 1 :: Word ..], [maxBound - 1 :: Int ..])
  print (fromIntegral (2 ^ 63 + 2048 :: Word) :: Double, fromIntegral (minBound :: Int) :: Double)
  let ends = [minBound, -3, 0, 7, maxBound :: Int]
  print (digest [n | x <- ends, y <- ends, z <- ends, n <- take 4 [x, y .. z]])
