main = f where
  f = do
g = 1
