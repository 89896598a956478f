main = putStrLn (take "3" "hello")
