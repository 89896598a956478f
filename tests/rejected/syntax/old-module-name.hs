import List
main = print 1
