main = print (7 `div` 2 + 0.5)
