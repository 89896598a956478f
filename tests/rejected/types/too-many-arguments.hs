main = print not True
