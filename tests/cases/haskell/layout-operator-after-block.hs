-- An operator at the indentation of a block ends it, and takes the whole block as its operand.
pairs = do
  x <- [1, 2]
  y <- [10, 20]
  return (x + y)
  ++ [0]

size n = case n of
  0 -> 1
  _ -> 2
  * 100

main = print pairs >> print (size 0, size 1)
