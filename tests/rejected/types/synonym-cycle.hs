type Tree = (Int, Forest)
type Forest = [Tree]

main = return ()
