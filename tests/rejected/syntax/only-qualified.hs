import qualified Data.List as L
main = print (sort [2, 1])
