-- Both branches of the fused list share the failure of `head`, inside an argument that is strict.
total :: Int -> Int -> Int -> Int
total k x y
  | k <= 0 = x
  | otherwise = total (k - 1) (x + head (([k .. 2 * k] ++ []) ++ [y])) y

main :: IO ()
main = print (total 3 1 1)
