f x = case x of
[] -> 0
main = return ()
