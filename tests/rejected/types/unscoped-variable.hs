pairs :: a -> [(a, a)]
pairs x = [pair]
  where
    pair :: (a, a)
    pair = (x, x)

main = print (pairs 1)
