class Shape a where
  area :: a -> Double

instance Shape Bool where
  area _ = "none"

main = print (area True)
