name :: Int -> String
name n = n + length "abc"

main = putStrLn (name 1)
