main = print (read @Int "1")
