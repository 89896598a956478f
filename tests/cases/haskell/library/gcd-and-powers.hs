main :: IO ()
main = do
  print [gcd a b | a <- [0, 12, -18 :: Int], b <- [0, 8, -27]]
  print [lcm a b | a <- [0, 4, -6 :: Integer], b <- [0, 10]]
  print (gcd (2 ^ 70) (6 ^ 30) :: Integer)
  print (0 ^ 0, 2 ^ 100, (-3) ^ 5, 2 ^^ (-3))
  -- The order of the multiplications shows in the last digit.
  print (1.1 ^ 23 :: Double)
