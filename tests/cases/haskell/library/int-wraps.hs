-- Int has 64 bits and wraps; Integer does not.
main :: IO ()
main = do
  print (maxBound + 1 :: Int, minBound - 1 :: Int, negate minBound :: Int, abs minBound :: Int)
  print (3037000500 * 3037000500 :: Int, 3037000500 * 3037000500 :: Integer)
  print (fromInteger (2 ^ 64 + 5) :: Int, fromInteger (-(2 ^ 63) - 1) :: Int)
  print (2 ^ 62 :: Int, 2 ^ 63 :: Int, 2 ^ 64 :: Int, product [1 .. 21 :: Int])
