import Data.Ratio

main :: IO ()
main = do
  print (6 % (-8) :: Rational, numerator (4 % 6 :: Ratio Int), denominator (0 % 5 :: Rational))
  print (1 % 2 + 1 % 3 :: Rational, recip (-2 % 3) :: Rational, compare (1 % 3) (1 % 4 :: Rational))
  print (Just (-1 % 2 :: Rational), read " ( -3 ) % 6" :: Rational)
  print [approxRational x e | (x, e) <- [(pi, 0.01), (pi, 1e-6), (-0.3, 0.05), (0.1, 0.5), (2.5, 0 :: Double)]]
