import Data.Traversable

data Pair a = Pair a a deriving (Show)

instance Functor Pair where fmap = fmapDefault

instance Foldable Pair where foldMap = foldMapDefault

instance Traversable Pair where traverse f (Pair x y) = Pair <$> f x <*> f y

main :: IO ()
main = do
  print (fmap succ (Pair 1 2), foldr (:) [] (Pair 1 2), sequenceA (Pair "ab" "c"))
  print (mapAccumL (\n x -> (n + 1, (n, x))) 0 (Pair 'a' 'b'), mapAccumR (\n x -> (n + 1, (n, x))) 0 (Pair 'a' 'b'))
  print (traverse (\x -> if x > 0 then Right x else Left x) [1, 0, -1], sequence (Just [1, 2]))
