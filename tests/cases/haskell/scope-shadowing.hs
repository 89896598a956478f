x = "top"

main = do
  putStrLn x
  x <- return (x ++ " bound")
  x <- return (x ++ " again")
  putStrLn x
  let x = 'r' : take 3 x
  putStrLn x
  print [x | x <- [1, 2], x <- [x, x * 10]]
  putStrLn Main.x
  print ((\map -> map + 1) 1, Prelude.map succ "a")
