import Data.Maybe (Just)
main = print 1
