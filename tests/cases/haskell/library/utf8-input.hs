main :: IO ()
main = do
  c <- getChar
  line <- getLine
  rest <- getContents
  print (c, line, rest)
