-- Data.Map and Data.Set: shortest paths across grids, and counts of what is found on the way.
import Data.List (foldl')
import Data.Map.Strict (Map)
import qualified Data.Map.Strict as Map
import qualified Data.Set as Set
import System.Environment (getArgs)

type Point = (Int, Int)

grid :: Int -> Map Point Int
grid seed = Map.fromList [((x, y), 1 + (x * x * 7 + y * seed + x * y) `mod` 9) | x <- [0 .. 59], y <- [0 .. 59]]

distances :: Map Point Int -> Point -> Map Point Int
distances costs start = go (Set.singleton (0, start)) Map.empty
  where
    go queue known = case Set.minView queue of
      Nothing -> known
      Just ((distance, point), rest)
        | point `Map.member` known -> go rest known
        | otherwise -> go (foldl' (flip Set.insert) rest (onward distance point)) (Map.insert point distance known)
    onward distance (x, y) =
      [ (distance + cost, next)
      | next <- [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
      , Just cost <- [Map.lookup next costs]
      ]

trial :: Map String Int -> Int -> Map String Int
trial counts seed = Map.unionWith (+) counts (Map.mapKeys show (Map.filter (> 1) found))
  where
    found = Map.fromListWith (+) [(d, 1) | d <- Map.elems (distances (grid seed) (seed `mod` 60, 0))]

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let counts = foldl' trial Map.empty [1 .. size]
  print (Map.size counts, Map.foldlWithKey' (\total key n -> total + read key * n) 0 counts)
