double :: Num -> Num
double x = x * 2
main = print 1
