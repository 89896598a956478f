size :: Maybe Int Int
size = Nothing

main = return ()
