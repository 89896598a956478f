newtype Fix f = In (f (Fix f))
newtype Compose f g a = Compose (f (g a))
data Layer r = Number Int | Add r r

instance Functor Layer where
  fmap _ (Number n) = Number n
  fmap f (Add a b) = Add (f a) (f b)

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose x) = Compose (fmap (fmap f) x)

fold step (In layer) = step (fmap (fold step) layer)

value (Number n) = n
value (Add a b) = a + b

main = do
  print (fold value (In (Add (In (Number 1)) (In (Number 2)))))
  let Compose result = fmap succ (Compose [Just 'a', Nothing])
  print result
