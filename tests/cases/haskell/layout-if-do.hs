-- A block ends at `else` or `)`, which could not go on with it.
main = do
  let c = length "ab" == 2
  if c then do putStrLn "a" else do putStrLn "b"
  if not c then do putStr "c"; putStrLn "d" else do putStr "e"; putStrLn "f"
  (do putStr "g"; putStrLn "h") >> (do putStrLn "i")
