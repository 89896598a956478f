import qualified Data.Char as X
import qualified Data.List as X
import qualified Geometry.Shapes
import qualified Stack as S

data Pair = Pair

-- A method is defined by its bare name, however it is imported.
instance S.Sized Pair where size _ = 2

main = do
  print (X.sort (map X.toUpper "cab"), S.size Pair, S.isEmpty Pair)
  print (S.toList (S.empty S.|> 1 + 1 S.|> 3))
  print (Geometry.Shapes.Square 1) {Geometry.Shapes.side = 2}
