import Hen
main = print 1
