-- `describe` is generalised before `both` is checked, since `both` has a signature.
both :: Int -> String
both 0 = ""
both n = describe n 'x' ++ describe n True

describe n x = show x ++ both (n - 1)

main = putStrLn (both 2)
