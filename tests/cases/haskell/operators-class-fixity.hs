class Vector v where
  infixl 6 <+>
  (<+>) :: v -> v -> v
  (*>>) :: Int -> v -> v
  0 *>> v = v
  n *>> v = v <+> (n - 1) *>> v

infixr 7 *>>

instance Vector Int where
  a <+> b = a + b

main = print (1 <+> 2 *>> 3 <+> (4 :: Int))
