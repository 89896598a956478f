main = getLine >>= putStrLn . show . read
