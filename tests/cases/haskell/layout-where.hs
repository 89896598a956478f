-- `where` at the indentation of a block ends it, and a block may be empty.
f x = case x of
  0 -> zero
  n | n < 0 -> sign
    where sign = "negative"
  _ -> other
  where
  zero = "zero"
  other = "other"

g = 1 where
h = 2 where {}

class Marker a where
instance Marker Int where

main = do
  mapM_ (putStrLn . f) [0, -1, 1]
  print total
  where total = g + h
