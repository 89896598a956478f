import Control.Concurrent.STM
main = print 1
