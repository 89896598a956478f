first :: a -> b -> a
first x y = y

main = print (first 1 2)
