main = putStrLn “hello”
