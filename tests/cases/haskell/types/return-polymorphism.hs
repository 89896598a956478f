class Default a where def :: a

instance Default Int where def = 7
instance Default Bool where def = True
instance Default b => Default (a -> b) where def = const def
instance (Default a, Default b) => Default (a, b) where def = (def, def)
instance Default a => Default [a] where def = [def, def]

main = do
  print (def :: ([Int], (Bool, [[Int]])))
  print (def 'a' "b" () + length "abc")
