-- Only the variables that a field holds are constrained, through any number of other types.
data Phantom a b = Phantom a deriving (Eq, Ord, Show)
data Even a b = Stop | Even a (Odd a b) deriving (Eq, Show)
data Odd a b = Odd [b] (Even a b) deriving (Eq, Show)
data Swap a b = Here a | Swap (Swap b a) deriving (Eq, Show)
newtype Outer c = Outer (Phantom Int c) deriving (Eq, Show)
newtype Applied f a = Applied (f a) deriving (Eq, Show)

main = do
  let p = Phantom 1 :: Phantom Int (Int -> Int)
  print (p, p < p, Outer p == Outer p)
  print (Even 'a' (Odd [True] Stop))
  print (Swap (Here "b") :: Swap Int String)
  print (Applied (Just 1), Applied "a" == Applied "b")
