data Shape = Circle {name :: String, radius :: Int} | Square {name :: String, side, (%%) :: Int}
  deriving Show

-- A label means the field, even where a variable hides its selector.
rename name shape = shape {name = name}
area Circle {radius = radius} = 3 * radius * radius
area Square {} = 0

main = do
  print (rename "c" Circle {radius = 2, Main.name = "?"})
  print (map area [Circle "" 2, Square {name = "", side = 1, (%%) = 2}])
