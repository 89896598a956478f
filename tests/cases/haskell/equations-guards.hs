classify table key
  | Just v <- lookup key table, v > 0, let w = v * 2, w < limit = "small " ++ show w
  | Just _ <- lookup key table = "other"
  where limit = 10
classify _ _ = "absent"

(a, b) | False = (0, 0)
       | otherwise = (1, 2)

main = mapM_ (putStrLn . classify [(1, 3), (2, 30)]) [a, b, 3]
