-- One method gives all the others, with the elements in order.
import Data.Foldable

data Tree a = Leaf | Node (Tree a) a (Tree a)

instance Foldable Tree where
  foldMap _ Leaf = mempty
  foldMap f (Node left x right) = foldMap f left <> f x <> foldMap f right

main :: IO ()
main = do
  let tree = Node (Node Leaf 3 Leaf) 1 (Node Leaf 2 Leaf) :: Tree Int
  print (toList tree, length tree, sum tree, product tree, maximum tree, minimum tree, 2 `elem` tree, null tree)
  print (foldl (-) 0 tree, foldl' (-) 0 tree, foldr' (-) 0 tree, foldr1 (-) tree, foldl1 (-) tree)
  print (length (Just 1), sum (1, 2), concat (Right "x" :: Either () String), asum [Nothing, Just 1, Just 2])
  foldrM (\x n -> print x >> return (n + x)) 0 tree >>= print
