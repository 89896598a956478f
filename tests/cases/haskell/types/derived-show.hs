infixr 5 :+:
infixl 6 `Times`

data Term = Number Int | Term :+: Term | Term `Times` Term | (:-) Int Int | Hole
  deriving Show
data Record a = Record { field :: a, (%%) :: Maybe a } | (:*) { only :: Int } | Empty {}
  deriving Show
newtype Age = Age Int deriving Show

main = do
  print (Number (-1) :+: Hole :+: Number 2 `Times` Hole)
  print ((Hole :+: Hole) `Times` (:-) 1 (-2))
  print (Just (Record (-1) (Just (-2))))
  print ([(:*) 3, Empty] :: [Record ()])
  print (Just (Age (-3)), showsPrec 11 Hole "", showsPrec 6 (Hole :+: Hole) "")
