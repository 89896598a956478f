main :: IO ()
main = do
  print (read " [ (1, \"a\\n\\&b\\  \\c\"), (2,['x','\\SOH']) ] " :: [(Int, String)])
  print (read "Just (Left (-3))" :: Maybe (Either Int Bool), read "(( ), LT, True)" :: ((), Ordering, Bool))
  print (reads "Just Just 1" :: [(Maybe (Maybe Int), String)], reads "[1,]" :: [([Int], String)])
  print (read "[[],([1])]" :: [[Int]], read "Just Nothing" :: Maybe (Maybe Int))
