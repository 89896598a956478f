{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies, UndecidableInstances #-}
-- Improvement by instances, givens and other constraints; and a dictionary that is part of itself.
class Container c e | c -> e where
  empty :: c
  insert :: e -> c -> c
  contents :: c -> [e]

instance Container [a] a where
  empty = []
  insert = (:)
  contents = id

class Convert a b where convert :: a -> b
instance Convert Int Bool where convert = (/= 0)
instance Convert Bool Bool where convert = not

data Z = Z deriving Show
newtype S n = S n deriving Show

class Add a b c | a b -> c where add :: a -> b -> c
instance Add Z b b where add _ b = b
instance Add a b c => Add (S a) b (S c) where add (S a) b = S (add a b)

class Mul a b c | a b -> c where mul :: a -> b -> c
instance Mul Z b Z where mul _ _ = Z
instance (Mul a b c, Add b c d) => Mul (S a) b d where mul (S a) b = add b (mul a b)

newtype Fix f = Fix (f (Fix f))
instance Show (f (Fix f)) => Show (Fix f) where show (Fix x) = "<" ++ show x ++ ">"
newtype Holder = Holder (Fix Maybe) deriving Show

size c = length (contents c)
both x y c = insert x (insert y c)

describe :: (Container c e, Show e) => c -> String
describe c = let shown = map show (contents c) in concat shown

main :: IO ()
main = do
  print (size "abc", both 1 2 [3 :: Int], describe (insert 'x' (empty :: String)))
  print [convert (2 :: Int), convert True :: Bool]
  print (mul (S (S Z)) (S (S (S Z))))
  print (Fix [Fix [], Fix [Fix []]], Holder (Fix (Just (Fix Nothing))))
