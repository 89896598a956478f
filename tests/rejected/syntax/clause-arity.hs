f 0 y = y
f x = x
main = print 1
