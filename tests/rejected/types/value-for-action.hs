answer :: IO Bool
answer = do
  line <- getLine
  null line

main = answer
