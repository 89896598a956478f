main :: IO ()
main = do
  print (map lines ["", "\n", "a", "a\n", "a\n\nb", "a\r\n"])
  print (map words ["", "  ", " a\tb\n c ", "a\160b"])
  print (unlines ["a", ""], unwords ["a", "", "b"], unwords [])
