main = putStrLn "C:\Users"
