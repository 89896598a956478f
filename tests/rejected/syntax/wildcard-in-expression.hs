main = print (map _ [1])
