import Text.Read (readEither, readMaybe)

main :: IO ()
main = do
  print (readMaybe "1 2" :: Maybe Int, readMaybe " 1 " :: Maybe Int, readEither "x" :: Either String Int)
  print (read "one" :: Int)
