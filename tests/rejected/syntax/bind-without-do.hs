main = line <- getLine
