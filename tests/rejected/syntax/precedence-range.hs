infixl 10 +++
a +++ b = a
main = print 1
