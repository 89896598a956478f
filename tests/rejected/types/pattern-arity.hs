data Tree = Leaf | Node Tree Int Tree

size (Node left right) = size left + size right

main = print (size Leaf)
