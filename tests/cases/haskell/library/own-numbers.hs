-- The default methods of the numeric classes, on a type that gives only the least.
newtype N = N Integer deriving (Eq, Ord, Show)

instance Num N where
  N a + N b = N (a + b)
  N a * N b = N (a * b)
  negate (N a) = N (negate a)
  abs (N a) = N (abs a)
  signum (N a) = N (signum a)
  fromInteger = N

instance Real N where toRational (N a) = toRational a

instance Enum N where
  toEnum = N . toInteger
  fromEnum (N a) = fromInteger a

instance Integral N where
  quotRem (N a) (N b) = let (q, r) = quotRem a b in (N q, N r)
  toInteger (N a) = a

main :: IO ()
main = do
  print (N 3 - 5, divMod (N (-7)) 2, mod (N 7) (-2), gcd (N 12) (-18), even (N 3))
  print ([N 1, 3 .. 6], 2 ^ N 10, realToFrac (N 3) :: Double)
