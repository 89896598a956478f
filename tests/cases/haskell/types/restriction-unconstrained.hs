-- The restriction keeps back only the variables that a class constrains.
pairWithOne = \x -> (x, 1)
nothing = Nothing

main = do
  print (pairWithOne 'a', pairWithOne "b")
  print (fmap not nothing, fmap length (nothing :: Maybe String))
