-- Functions without signatures that call each other share their dictionaries.
isEven 0 = True
isEven n = isOdd (n - 1)

isOdd 0 = False
isOdd n = isEven (n - 1)

evens [] = []
evens (x : xs) = show x : odds xs

odds [] = []
odds (_ : xs) = evens xs

main = do
  print (isEven (10 :: Int), isOdd (7.0 :: Double))
  print (evens "abcde", odds [1 .. 5])
