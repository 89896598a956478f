find :: Int -> Maybe
find _ = Nothing

main = return ()
