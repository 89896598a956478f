-- Trees are built, folded and drawn.
import Data.Tree

main :: IO ()
main = do
  let grow n = (n, filter (< 7) [2 * n, 2 * n + 1])
      tree = unfoldTree grow (1 :: Int)
  putStr (drawForest [show <$> tree, Node "two\nlines" [Node "and\nmore" [], pure "end"]])
  print (flatten tree, levels tree, sum tree, foldTree (\_ depths -> 1 + maximum (0 : depths)) tree)
  print (read (show tree) == tree, Node 1 [pure 2] >>= \n -> Node n [pure (-n)])
  print (flatten (Node (+ 1) [pure (* 10)] <*> Node 1 [pure 2]), fst (traverse (\n -> ([n], n)) tree))
  print [(order, built == tree) | unfold <- [unfoldTreeM, unfoldTreeM_BF], let (order, built) = unfold (\n -> ([n], grow n)) 1]
