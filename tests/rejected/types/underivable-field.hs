data Rule = Rule String (Int -> Int) deriving Eq

main = return ()
