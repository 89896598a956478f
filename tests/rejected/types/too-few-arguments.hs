total :: Int
total = foldr (+) 0

main = print total
