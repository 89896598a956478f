main :: IO ()
main = do
  print (map read [" 42 ", "-7", "- 7", "((3))", "0x1F", "0o17"] :: [Int])
  print (map reads ["1.5", "1e3", "+1", "12abc", "", "0x"] :: [[(Int, String)]])
  print (read "123456789012345678901234567890123456789012345678901" :: Integer)
  print (readsPrec 7 "-1" :: [(Int, String)], read "18446744073709551617" :: Int)
