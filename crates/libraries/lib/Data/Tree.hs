-- | Trees in which a node has any number of children.
module Data.Tree
  ( Tree (..), Forest, unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM, unfoldTreeM_BF,
    unfoldForestM_BF, foldTree, flatten, levels, drawTree, drawForest,
  )
where

import Data.List (mapAccumL)

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]}
  deriving (Eq, Read, Show, Functor, Foldable, Traversable)

type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  Node f fs <*> tree@(Node x trees) = Node (f x) (map (fmap f) trees ++ map (<*> tree) fs)

instance Monad Tree where
  Node x trees >>= f = case f x of Node y first -> Node y (first ++ map (>>= f) trees)

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree grow seed = let (x, seeds) = grow seed in Node x (unfoldForest grow seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest grow seeds = map (unfoldTree grow) seeds

unfoldTreeM, unfoldTreeM_BF :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM grow seed = grow seed >>= \(x, seeds) -> Node x <$> unfoldForestM grow seeds
unfoldTreeM_BF grow seed = grow seed >>= \(x, seeds) -> Node x <$> unfoldForestM_BF grow seeds

-- | Depth first, and breadth first.
unfoldForestM, unfoldForestM_BF :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM grow seeds = mapM (unfoldTreeM grow) seeds
unfoldForestM_BF _ [] = return []
unfoldForestM_BF grow seeds = do
  level <- mapM grow seeds
  below <- unfoldForestM_BF grow (concatMap snd level)
  return (snd (mapAccumL adopt below level))
  where
    adopt trees (x, own) = let (first, rest) = splitAt (length own) trees in (rest, Node x first)

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x trees) = f x (map (foldTree f) trees)

flatten :: Tree a -> [a]
flatten tree = foldr (:) [] tree

levels :: Tree a -> [[a]]
levels tree = go [tree]
  where
    go [] = []
    go trees = map rootLabel trees : go (concatMap subForest trees)

drawTree :: Tree String -> String
drawTree tree = unlines (picture tree)
  where
    picture (Node label trees) = lines label ++ branches trees
    branches [] = []
    branches [final] = branch "`- " "   " final
    branches (next : rest) = branch "+- " "|  " next ++ branches rest
    branch first others child = "|" : zipWith (++) (first : repeat others) (picture child)

drawForest :: [Tree String] -> String
drawForest trees = unlines (map drawTree trees)
