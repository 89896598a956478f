area :: Int -> Double
area side = 0.5 * side

main = print (area 2)
