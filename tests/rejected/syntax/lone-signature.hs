factorial :: Int -> Int
factorail n = product [1 .. n]
main = print 1
