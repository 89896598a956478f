first x:xs = x
main = print (first [1])
