{-# LANGUAGE RecordWildCards #-}
import qualified Data.Tree as T

data Shape = Circle {name :: String, radius :: Int} | Box {name :: String, width, height :: Int}
  deriving Show

area :: Shape -> Int
area Circle {..} = 3 * radius * radius
area shape@Box {width = w, ..} = w * height + width shape

turn :: Shape -> Shape
turn shape = Box {width = height, height = width, ..} where Box {..} = shape

main :: IO ()
main = do
  let name = "box"; width = 2
  height <- return 5
  print (turn Box {..}, map area [Box {..}, Circle {radius = 1, ..}])
  print [(rootLabel, length subForest) | T.Node {..} <- [T.Node {rootLabel = 'a', subForest = []}]]
