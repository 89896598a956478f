main = do
  putStrLn "looking"
  name <- lookup 1 [(1, "one")]
  putStrLn name
