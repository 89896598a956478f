main = print (3 − 1)
