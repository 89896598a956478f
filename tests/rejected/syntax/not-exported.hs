import Data.List (sortby)
main = print 1
