f 0 = base
f n = n * base where base = 2
main = print (f 1)
