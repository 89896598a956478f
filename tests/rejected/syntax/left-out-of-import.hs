import Data.List (nub)
main = print (sort (nub [2, 1]))
