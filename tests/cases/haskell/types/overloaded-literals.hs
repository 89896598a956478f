data Term = Whole Integer | Fraction Rational | Negate Term | Term :+ Term
  deriving (Eq, Show)

instance Num Term where
  fromInteger = Whole
  negate = Negate
  (+) = (:+)
  (*) = undefined
  abs = undefined
  signum = undefined

instance Fractional Term where
  fromRational = Fraction
  recip = undefined

classify 0 = "zero"
classify (-1) = "minus one"
classify 2.5 = "two and a half"
classify (-0.5) = "minus a half"
classify _ = "other"

main = do
  print (-1 + 2.50 :: Term)
  print (map classify [Whole 0, Whole (-1), Negate (Whole 1), 2.5, -0.5])
  print (map classify [0, -0.0, -1, 2.5, -0.5, 0 / 0 :: Double])
