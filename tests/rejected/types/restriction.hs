render = show

main = return ()
