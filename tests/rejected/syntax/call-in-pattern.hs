f (length xs) = 0
main = print 1
