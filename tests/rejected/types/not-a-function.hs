main = print ['a' 'b', 'c']
