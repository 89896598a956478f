-- A module in the search path wins over a library of the same name.
import Numeric

main = putStrLn (showHex 255) >> print 1.5
