data Point = Point { x :: !Int, y :: !Int }

main = print (x Point { x = 1 })
