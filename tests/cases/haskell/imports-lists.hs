import Geometry.Shapes (Shape (Circle), area, radius)
import Prelude hiding (Left, lookup, (.))
import qualified Prelude as P
import Stack (Sized (size), empty, (|>))
import Stack ()

data Hand = Left | Square deriving Show

lookup = "mine"
push = "mine too"
x . f = f x

main = do
  print (Circle 2 . area, radius (Circle 1), [Left, Square], lookup, push)
  print (size (empty |> 1 |> 2), (succ P.. succ) 1)
