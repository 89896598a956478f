type Pair a = (a, a)
type Table k = [] (k, Pair k)
type Constant a b = a
type Wrapper = Maybe
type Apply f a = f a
type Forest a = [Tree a]

data Tree a = Node a (Forest a) deriving Show

swap :: Pair a -> Pair a
swap (a, b) = (b, a)

table :: Table Char
table = [('a', swap ('b', 'c'))]

loop :: Constant Int b -> b -> Apply Wrapper Int
loop n _ = Just n

main = print (table, loop 1 loop, Node 1 [Node 2 []])
