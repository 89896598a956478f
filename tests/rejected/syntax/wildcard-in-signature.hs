n :: Maybe _
n = Just 1
main = return ()
