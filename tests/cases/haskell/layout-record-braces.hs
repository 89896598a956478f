-- Layout is off between the braces of a record.
data Point = Point {
x :: Int,
y :: Int
} deriving Show

main = do
  let p = Point {
  x = 1, y = 2
  }
  print p { y = 3 } { x = 4 }
