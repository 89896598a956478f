count :: Int
count = 2.5

main = print count
