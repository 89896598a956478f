-- Types and classes may be used before they are declared, and by each other.
main = print (depth (Node 1 (Forest [Node 2 (Forest [])])), unwrap (Wrap (Just 'x')))

instance Deep (Tree a) where depth (Node _ forest) = 1 + depth forest
instance Deep (Forest a) where depth (Forest trees) = maximum (0 : map depth trees)

data Tree a = Node a (Forest a)
newtype Forest a = Forest (Trees a)
type Trees a = [Tree a]
newtype Wrap f a = Wrap {unwrap :: f a}

class Deep a where depth :: a -> Int
