main = putStrLn "\1114112"
