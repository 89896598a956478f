data Unit = Unit deriving Show

instance Show Unit where
  show _ = "unit"

main = print Unit
