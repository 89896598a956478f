-- One entity may arrive by several ways without being ambiguous.
import Data.Char (toUpper)
import Everything
import Geometry.Shapes (area)
import Stack

main = do
  print (toUpper 'a', toLower, area (Circle 1), Everything.Just 1)
  print (toList (push 1 empty))
