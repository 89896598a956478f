-- Integer is tried first, then Double.
main = do
  print (2 ^ 70)
  print (7 / 2)
  print (fromIntegral (length "abc") / 2)
  print (truncate 1e20, round 2.5, sqrt 16)
  print (read "12" + 1)
  print [1, 1.5 .. 3]
  print (toEnum 3 + 1, maxBound + (0 :: Int))
