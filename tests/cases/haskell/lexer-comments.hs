{- Comments {- nest -}, and "quotes -}
{--} {---} {-# NOT_A_PRAGMA anything #-}
---------------- a line of dashes
a --> b = not a || b
a |-- b = a - b
a --| b = a * b

main = do
  print (True --> False, 5 |-- 2, 5 --| 2)--touching
  putStrLn "-- not {- a comment"
  print (1{-inside-}+{- -- -}2)
