-- The constructor is not exported, so the type is abstract.
module Stack (Stack, empty, push, (|>), toList, Sized (..)) where

infixl 5 |>

newtype Stack a = Stack [a]

class Sized a where
  size :: a -> Int
  isEmpty :: a -> Bool
  isEmpty it = size it == 0

instance Sized (Stack a) where size = length . toList

empty :: Stack a
empty = Stack []

push :: a -> Stack a -> Stack a
push x (Stack xs) = Stack (x : xs)

(|>) :: Stack a -> a -> Stack a
(|>) = flip push

toList :: Stack a -> [a]
toList (Stack xs) = xs
