import qualified Measure as M
import Orphans ()

-- These have the names of a class and a type in the other module.
class Measure a where measure :: a -> String
data Leaf = Leaf

instance Measure Leaf where measure _ = "mine"
instance Measure M.Leaf where measure _ = "theirs"
instance M.Measure Leaf where measure _ = 7

main = do
  print (measure Leaf, measure M.Leaf, M.measure Leaf, M.double [M.Leaf, M.Leaf])
  print (M.measure (Just [Leaf]), M.limit)
  print (M.settings { M.depth = 2 })
