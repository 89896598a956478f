data Self f = Self (f f)

main = return ()
