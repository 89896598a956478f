data Point = Point {width :: Int}
main = print (width Point {widht = 1})
