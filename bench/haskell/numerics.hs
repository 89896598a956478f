-- Floating point through classes and functions: an escape-time fractal on complex numbers,
-- Simpson's rule, and Newton's method on dual numbers.
import Data.Complex
import System.Environment (getArgs)

escapeTime :: Complex Double -> Int
escapeTime c = length (takeWhile bounded (take 200 (iterate (\z -> z * z + c) 0)))
  where
    bounded (x :+ y) = x * x + y * y <= 4

simpson :: (Double -> Double) -> Double -> Double -> Int -> Double
simpson f from to pieces = h / 6 * sum [piece (from + fromIntegral i * h) | i <- [0 .. pieces - 1]]
  where
    h = (to - from) / fromIntegral pieces
    piece x = f x + 4 * f (x + h / 2) + f (x + h)

-- A value with its derivative.
data Dual = Dual Double Double deriving (Eq, Show)

instance Num Dual where
  Dual a a' + Dual b b' = Dual (a + b) (a' + b')
  Dual a a' * Dual b b' = Dual (a * b) (a' * b + a * b')
  negate (Dual a a') = Dual (-a) (-a')
  abs x = x * signum x
  signum (Dual a _) = Dual (signum a) 0
  fromInteger n = Dual (fromInteger n) 0

polynomial :: Num a => [a] -> a -> a
polynomial coefficients x = foldr (\c rest -> c + x * rest) 0 coefficients

newton :: (Dual -> Dual) -> Double -> Double
newton f x
  | abs y < 1e-9 = x
  | otherwise = newton f (x - y / y')
  where
    Dual y y' = f (Dual x 1)

row :: Double -> Double
row t = fromIntegral escapes + area + sum roots
  where
    escapes = sum [escapeTime ((fromIntegral i / 200 - 2) :+ t) | i <- [0 .. 500 :: Int]]
    area = simpson (\x -> exp (-t * x) * sin x + sqrt x) 0 pi 1000
    roots = [newton (polynomial [Dual (-t) 0 - fromIntegral k, 3, 0, 2, 0, 1]) 10 | k <- [1 .. 100 :: Int]]

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let total = sum [row (fromIntegral i / fromIntegral size) | i <- [1 .. size :: Int]]
  print (round (total * 100) :: Integer)
