data Person = Person { name :: String, age :: Int } | Robot Int Int | Nobody

greet Person { age = 0 } = "baby"
greet Person { age = n, name = 'A' : _ } = "A, aged " ++ show n
greet p@Person {} = name p
greet Robot {} = "robot"
greet Nobody {} = "nobody"

main = do
  mapM_ (putStrLn . greet) [Person "x" 0, Person "Al" 3, Person { name = "Bo", age = 1 }, Robot {}, Nobody]
  -- A field that is left out fails only when it is used.
  let partial = Person { age = 5 }
  print (age partial)
  putStrLn (name partial)
