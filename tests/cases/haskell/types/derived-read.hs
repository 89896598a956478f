infixr 5 :>

data List a = Nil | a :> List a deriving (Show, Read)
data Point = Point { x, y :: Int } | Polar Double Double deriving (Show, Read)

main = do
  print (read "1 :> (2 :> Nil)" :: List Int)
  print (read " [ Point { x = -1 , y = 2 } , ((Polar 1 (-2.5))) ] " :: [Point])
  print (reads "Polar 1 2 rest" :: [(Point, String)])
  print (reads "Point { y = 1, x = 2 }" :: [(Point, String)])
  print (reads "Just Polar 1 2" :: [(Maybe Point, String)])
