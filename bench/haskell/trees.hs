-- Persistent trees: red-black search trees and leftist heaps, built, searched and taken apart.
import Data.List (foldl', unfoldr)
import System.Environment (getArgs)

data Colour = Red | Black

data Tree a = Leaf | Node Colour (Tree a) a (Tree a)

insert :: Ord a => a -> Tree a -> Tree a
insert x = blacken . go
  where
    go Leaf = Node Red Leaf x Leaf
    go tree@(Node colour left y right) = case compare x y of
      LT -> balance colour (go left) y right
      EQ -> tree
      GT -> balance colour left y (go right)
    blacken (Node _ left y right) = Node Black left y right
    blacken Leaf = Leaf

balance :: Colour -> Tree a -> a -> Tree a -> Tree a
balance Black (Node Red (Node Red a x b) y c) z d = rotated a x b y c z d
balance Black (Node Red a x (Node Red b y c)) z d = rotated a x b y c z d
balance Black a x (Node Red (Node Red b y c) z d) = rotated a x b y c z d
balance Black a x (Node Red b y (Node Red c z d)) = rotated a x b y c z d
balance colour left x right = Node colour left x right

rotated :: Tree a -> a -> Tree a -> a -> Tree a -> a -> Tree a -> Tree a
rotated a x b y c z d = Node Red (Node Black a x b) y (Node Black c z d)

member :: Ord a => a -> Tree a -> Bool
member _ Leaf = False
member x (Node _ left y right)
  | x < y = member x left
  | x > y = member x right
  | otherwise = True

height :: Tree a -> Int
height Leaf = 0
height (Node _ left _ right) = 1 + max (height left) (height right)

data Heap a = Empty | Heap !Int a (Heap a) (Heap a)

rank :: Heap a -> Int
rank Empty = 0
rank (Heap r _ _ _) = r

meld :: Ord a => Heap a -> Heap a -> Heap a
meld Empty h = h
meld h Empty = h
meld g@(Heap _ x a b) h@(Heap _ y c d)
  | x <= y = node x a (meld b h)
  | otherwise = node y c (meld g d)
  where
    node z l r
      | rank l >= rank r = Heap (rank r + 1) z l r
      | otherwise = Heap (rank l + 1) z r l

heapSort :: Ord a => [a] -> [a]
heapSort = unfoldr pop . foldl' (\h x -> meld (Heap 1 x Empty Empty) h) Empty
  where
    pop Empty = Nothing
    pop (Heap _ x a b) = Just (x, meld a b)

trial :: Int -> Int
trial seed = height tree + length (filter (`member` tree) [1, 7 .. 65537]) + sum (zipWith mod sorted [1 ..])
  where
    keys = take 5000 (iterate (\x -> (75 * x + 74) `mod` 65537) seed)
    tree = foldl' (flip insert) Leaf keys
    sorted = heapSort keys

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (sum (map (toInteger . trial) [1 .. size]))
