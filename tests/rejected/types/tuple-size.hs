origin :: (Int, Int)
origin = (0, 0, 0)

main = print origin
