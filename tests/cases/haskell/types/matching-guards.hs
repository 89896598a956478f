-- When every guard fails, the next equation is tried.
classify (Just n) table
  | n < 0, even n = "negative and even"
  | Just name <- lookup n table, let size = length name, size > limit = name
  where limit = 2
classify m@(Just _) _ | m > Just 100 = "large"
classify _ [] = "no table"
classify m _ = case m of
  Just n | odd n -> "odd"
  _ -> "other"

sign | 1 > 2 = "wrong" | otherwise = "a variable may have guards"

main = do
  let table = [(1, "one"), (2, "ii")]
  mapM_ (\m -> putStrLn (classify m table)) [Just (-2), Just 1, Just 2, Just 3, Just 101, Nothing]
  putStrLn (classify Nothing [])
  putStrLn sign
