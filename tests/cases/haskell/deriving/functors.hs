{-# LANGUAGE DeriveAnyClass, DeriveTraversable #-}
import Control.Exception
import Data.Foldable

type Pairs a = [(a, Int, Maybe a)]

data Tree f a = Leaf | Node Char (f a) (Pairs a) a (Tree f a) deriving (Functor, Foldable, Traversable)

newtype Cont r a = Cont ((a -> r) -> r) deriving Functor

data Phantom a = Phantom deriving (Show, Functor, Foldable)

data Oops = Oops deriving (Show, Exception)

main :: IO ()
main = do
  let tree = Node 'x' "ab" [('c', 1, Just 'd'), ('e', 2, Nothing)] 'f' Leaf
      endless = Node 'y' "g" [] 'h' endless
      Cont run = fmap succ (Cont ($ 'a'))
  copy <- traverse (\c -> succ c <$ putChar c) tree
  print (toList copy, foldMap pure (fmap pred tree) :: String, take 3 (toList endless))
  print (run show, not <$> Phantom, length Phantom, Oops, fromException (toException Oops) :: Maybe ErrorCall)
