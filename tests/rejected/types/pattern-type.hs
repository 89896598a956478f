describe :: Maybe Int -> String
describe [] = "nothing"

main = putStrLn (describe Nothing)
