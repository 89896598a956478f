main = putStrLn getLine
