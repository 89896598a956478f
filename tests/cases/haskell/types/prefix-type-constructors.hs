class Sized a where size :: a -> Int

instance Sized ([] a) where size = length
instance Sized ((,) a b) where size _ = 2
instance Sized ((,,) a b c) where size _ = 3
instance Sized ((->) a b) where size _ = -1
instance Sized () where size _ = 0

apply :: (->) a b -> a -> b
apply = id

main = print [size "abcd", size (1 :: Int, 'b'), size ((,,) () () ()), size not, apply size ()]
