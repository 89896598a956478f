-- Output before an uncaught exception is kept, and the status is 1.
main :: IO ()
main = do
  putStrLn "before"
  print (1 `div` (0 :: Int))
  putStrLn "after"
