lookup key = key
main = print (lookup 1)
