main = let f type = 1 in print (f 2)
