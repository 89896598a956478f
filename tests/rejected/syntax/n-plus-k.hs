f (n + 1) = n
main = print (f 1)
