{-# LANGUAGE ExistentialQuantification #-}
data Shown = forall a. (Show a, Ord a) => Shown a a
data Stream b = forall s. Stream { label :: String, state :: s, step :: s -> (b, s) }

instance Show Shown where
  show (Shown x y) | x == y = "twice " ++ show x | otherwise = show (max x y)

takeS :: Int -> Stream b -> [b]
takeS 0 _ = []
takeS n (Stream name s next) = let (b, s') = next s in b : takeS (n - 1) (Stream name s' next)

main = do
  print [Shown 1 2, Shown "a" "a", (`Shown` True) False]
  let squares = Stream "squares" 1 (\n -> (n * n, n + 1))
  print (label squares, takeS 3 squares)
  Shown x _ <- return (Shown () ())
  print [show (x, y) | Shown y _ <- [Shown 'c' 'd']]
