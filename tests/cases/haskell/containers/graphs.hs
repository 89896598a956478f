import Data.Containers.ListUtils (nubOrdOn)
import Data.Graph

main :: IO ()
main = do
  let graph = buildG (0, 5) [(0, 1), (1, 2), (2, 0), (2, 3), (0, 3), (5, 4)]
  print (topSort graph, reachable graph 1, path graph 3 0, indegree graph)
  print (map (foldr (:) []) (scc graph ++ components graph), nubOrdOn (`mod` 3) [4, 1, 3, 2, 6])
  print (stronglyConnComp [('a', 1, [2, 9]), ('b', 2, [3]), ('c', 3, [1, 4]), ('d', 4, []), ('e', 5, [5])])
