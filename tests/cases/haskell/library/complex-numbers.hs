import Data.Complex

main :: IO ()
main = do
  let z = 3 :+ 4 :: Complex Double
  print (z * conjugate z, z / (1 :+ (-2)), abs z, signum z, sqrt (-4 :: Complex Double))
  print (magnitude (3e200 :+ 4e200 :: Complex Double) / 1e200, phase (0 :: Complex Double))
  print (z ** 0, 0 ** z, read "1 :+ (-2)" :: Complex Float)
