main = print ((\case x -> x) 1)
