import Lamella.Types
main = print 1
