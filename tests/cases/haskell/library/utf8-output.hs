-- One, two, three and four bytes, at the edges of each length.
main :: IO ()
main = do
  putStrLn "naïve λ → 中 😀"
  putStrLn "\126\128\2047\2048\65533\65536\1114111"
  print (length "naïve λ → 中 😀, which is long enough to be packed")
