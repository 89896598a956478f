{-# LANGUAGE BangPatterns #-}
total !sum [] = sum
total !sum (x : xs) = total (sum + x) xs

main = do
  print (total 0 [1 .. 100])
  let (!a, b) = (undefined, 1) :: (Int, Int)
  putStrLn "a bang inside a lazy pattern waits"
  let !(c, _) = (2, undefined)
  print c
  let !_ = undefined :: Int
  putStrLn "unreachable"
