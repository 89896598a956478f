flatten [] = []
flatten (x : xs) = x ++ flatten x

main = print (flatten [])
