-- `then` and `else` may stand at the indentation of the `do`.
main = do
  if even 3
  then putStrLn "even"
  else do
    putStr "odd"
    if True then do
      putStrLn "!"
    else
      putStrLn "?"
  do { if False; then print 1; else print 2 }
