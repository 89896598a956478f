-- Rows are tried from the top and columns from the left, so none of these reaches `undefined`.
diagonal True False _ = 1
diagonal False _ True = 2
diagonal _ True False = 3
diagonal _ _ _ = 4

prefix "ab" = 1
prefix ('a' : _) = 2
prefix [_] = 3
prefix _ = 4

main = do
  print [diagonal True False undefined, diagonal False undefined True, diagonal True True False]
  print [prefix ('a' : 'c' : undefined), prefix "ab", prefix "b", prefix ('b' : undefined : undefined)]
  print (case (1, undefined) of { (0, True) -> "no"; (1, _) -> "yes" })
