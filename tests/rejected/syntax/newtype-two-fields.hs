newtype Pair = Pair Int Int
main = print 1
