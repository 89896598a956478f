class Container f where
  empty :: f a
  insert :: Ord a => a -> f a -> f a
  render :: (Show a, Show b) => b -> f a -> String

newtype Sorted a = Sorted [a]
newtype Tagged t a = Tagged (Maybe t, Sorted a)

instance Container Sorted where
  empty = Sorted []
  insert x (Sorted xs) = Sorted (filter (< x) xs ++ x : filter (>= x) xs)
  render title (Sorted xs) = show title ++ show xs

instance Show t => Container (Tagged t) where
  empty = Tagged (Nothing, empty)
  insert x (Tagged (t, s)) = Tagged (t, insert x s)
  render title (Tagged (t, s)) = render (title, t) s

main = putStrLn (render 1 (foldr insert empty "hello" :: Tagged Bool Char))
