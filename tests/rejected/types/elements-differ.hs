main = print ['a', "b"]
