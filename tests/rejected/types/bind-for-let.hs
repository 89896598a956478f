main = do
  line <- getLine
  size <- length line
  print size
