-- | Graphs, searched as in King and Launchbury, "Structuring Depth-First Search Algorithms in
-- Haskell".
module Data.Graph
  ( Graph, Table, Bounds, Edge, Vertex, Tree (Node), Forest, SCC (..),
    buildG, graphFromEdges, graphFromEdges', vertices, edges, outdegree, indegree, transposeG,
    dfs, dff, topSort, reverseTopSort, components, scc, reachable, path,
    stronglyConnComp, stronglyConnCompR, flattenSCC, flattenSCCs,
  )
where

import Control.Monad.ST (ST, runST)
import Data.Array
import Data.Array.ST (STUArray, newArray, readArray, writeArray)
import Data.List (sortOn)
import qualified Data.Map as Map
import Data.Maybe (mapMaybe)
import Data.Tree
import Data.Tuple (swap)

type Vertex = Int

type Table a = Array Vertex a

-- | The successors of each vertex.
type Graph = Array Vertex [Vertex]

type Edge = (Vertex, Vertex)

type Bounds = (Vertex, Vertex)

buildG :: Bounds -> [Edge] -> Graph
buildG = accumArray (flip (:)) []

-- | Numbers the nodes in the order of their keys, and ignores an edge to an unknown key.
graphFromEdges ::
  Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]), key -> Maybe Vertex)
graphFromEdges nodes = (fmap (\(_, _, keys) -> mapMaybe vertex keys) table, (table !), vertex)
  where
    table = listArray (0, length nodes - 1) (sortOn (\(_, key, _) -> key) nodes)
    numbers = Map.fromList [(key, v) | (v, (_, key, _)) <- assocs table]
    vertex key = Map.lookup key numbers

graphFromEdges' :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]))
graphFromEdges' nodes = let (graph, node, _) = graphFromEdges nodes in (graph, node)

vertices :: Graph -> [Vertex]
vertices = indices

edges :: Graph -> [Edge]
edges graph = [(v, w) | (v, successors) <- assocs graph, w <- successors]

outdegree, indegree :: Graph -> Table Int
outdegree = fmap length
indegree = outdegree . transposeG

transposeG :: Graph -> Graph
transposeG graph = buildG (bounds graph) (map swap (edges graph))

-- | A spanning forest of what can be reached from the roots, which are tried in order.
dfs :: Graph -> [Vertex] -> Forest Vertex
dfs graph roots = runST (newArray (bounds graph) False >>= \seen -> visit seen roots)
  where
    visit :: STUArray s Vertex Bool -> [Vertex] -> ST s (Forest Vertex)
    visit _ [] = return []
    visit seen (v : others) = do
      isOld <- readArray seen v
      writeArray seen v True
      if isOld
        then visit seen others
        else (:) . Node v <$> visit seen (graph ! v) <*> visit seen others

dff, components, scc :: Graph -> Forest Vertex
dff graph = dfs graph (vertices graph)
components graph = dff (buildG (bounds graph) (edges graph ++ map swap (edges graph)))
scc graph = dfs graph (topSort (transposeG graph))

topSort, reverseTopSort :: Graph -> [Vertex]
topSort = reverse . reverseTopSort
reverseTopSort graph = foldr after [] (dff graph)
  where
    after (Node v trees) rest = foldr after (v : rest) trees

reachable :: Graph -> Vertex -> [Vertex]
reachable graph v = concatMap flatten (dfs graph [v])

path :: Graph -> Vertex -> Vertex -> Bool
path graph v w = w `elem` reachable graph v

data SCC vertex = AcyclicSCC vertex | CyclicSCC [vertex]
  deriving (Eq, Show, Read, Functor, Foldable, Traversable)

flattenSCC :: SCC vertex -> [vertex]
flattenSCC = foldr (:) []

flattenSCCs :: [SCC vertex] -> [vertex]
flattenSCCs = concatMap flattenSCC

-- | Each component comes after those that it has edges to.
stronglyConnComp :: Ord key => [(node, key, [key])] -> [SCC node]
stronglyConnComp nodes = map (fmap (\(node, _, _) -> node)) (stronglyConnCompR nodes)

stronglyConnCompR :: Ord key => [(node, key, [key])] -> [SCC (node, key, [key])]
stronglyConnCompR nodes = map (fmap node . component) (scc graph)
  where
    (graph, node) = graphFromEdges' nodes
    component (Node v []) | v `notElem` graph ! v = AcyclicSCC v
    component tree = CyclicSCC (flatten tree)
