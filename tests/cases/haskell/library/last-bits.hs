-- Functions whose plain formulas lose digits, and characters with unusual properties.
import Data.Char
import Numeric

main :: IO ()
main = do
  print [f x | f <- [sinh, tanh, asinh, atanh, log1p], x <- [9.2832e-3 :: Float]]
  print [asinh (-1e300), acosh 1e300, atanh 1e-300, acosh 0.5, expm1 1e-20 :: Double]
  print (isAlphaNum '\768', toUpper '\8064', toUpper '\8115')
