import Misnamed
main = print 1
