newtype Clock = Clock Integer deriving (Eq, Show)

instance Num Clock where
  Clock a + Clock b = fromInteger (a + b)
  Clock a * Clock b = fromInteger (a * b)
  negate (Clock a) = fromInteger (negate a)
  abs = id
  signum = id
  fromInteger n = Clock (n `mod` 12)

default (Clock, Integer)

-- A clock is not Integral, so the second line goes on to Integer.
main = do
  print (9 + 8)
  print (9 + 8 `div` 1)
