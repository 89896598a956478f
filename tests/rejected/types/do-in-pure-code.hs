double :: Int -> Int
double n = do
  print n
  2 * n

main = print (double 1)
