default (Int, Bool)

main = return ()
