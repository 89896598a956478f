default (Int, Float)

main = do
  print (2 ^ 64)
  print (1 / 3)
  print (pi, 16777217 / 1)
