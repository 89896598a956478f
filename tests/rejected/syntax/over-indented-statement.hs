main = do
  putStrLn "name?"
    name <- getLine
  putStrLn name
