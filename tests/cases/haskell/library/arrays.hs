import Data.Array

main :: IO ()
main = do
  let a = listArray ((0, 'a'), (1, 'b')) [1 ..] :: Array (Int, Char) Int
  print a
  print (a ! (1, 'a'), elems (a // [((0, 'a'), 7), ((0, 'a'), 8)]), elems a, sum a, length a)
  print (Just (fmap negate (ixmap (1, 2) (\i -> (i - 1, 'b')) a)))
  print (listArray (1, 0) "" == listArray (5, 2) "", read "array (1,2) [(2,'y'),(1,'x')]" :: Array Int Char)
  print (a ! (2, 'a'))
