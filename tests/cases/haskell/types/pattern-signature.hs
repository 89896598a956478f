-- A variable that a pattern binds may have a signature, even a polymorphic one.
low, high :: Int
(low, high) = (minBound, maxBound)

empty :: [a]
size :: Double
(empty, size) = ([], 2)

main = do
  print (low, high, size)
  print (1 : empty, 'x' : empty)
  let n :: Float
      Just n = Just 0.1
  print (n * 3)
