main = print 1
import Data.List
