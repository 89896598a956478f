-- Long numbers are split at powers of ten, so zeros at the seams matter.
main :: IO ()
main = do
  mapM_ print [10 ^ 18 - 1, 10 ^ 18, 10 ^ 36 - 1, 10 ^ 36, 10 ^ 36 + 1, 10 ^ 73 + 10 ^ 18, -(7 ^ 150)]
  print (Just (-5), [-1], (-2, Left (-3) :: Either Int ()))
  putStrLn (showsPrec 6 (-1 :: Int) "" ++ showsPrec 7 (-1 :: Int) "")
