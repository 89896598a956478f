-- Seeded sequences of operations on Map, Set and Seq, compared with lists after every step.
import Data.Foldable (toList)
import Data.List
import qualified Data.Map as Map
import Data.Sequence (ViewL (..), ViewR (..), (<|), (><), (|>))
import qualified Data.Sequence as Seq
import qualified Data.Set as Set
import System.Environment (getArgs)

-- An operation on a container, and the same on its model.
type Operation c m = (c -> c, m -> m)

onMap :: Int -> Int -> [Operation (Map.Map Int Int) [(Int, Int)]]
onMap k x =
  [ (Map.insert k x, put k x),
    (Map.insertWith (-) k x, \m -> put k (maybe x (x -) (lookup k m)) m),
    (Map.delete k, without [k]),
    (Map.alter (maybe (Just x) (const Nothing)) k, \m -> maybe (put k x) (\_ -> without [k]) (lookup k m) m),
    (Map.adjust (+ x) k, map (\(j, y) -> (j, if j == k then y + x else y))),
    (Map.union (Map.fromList other), \m -> foldr (uncurry put) m other),
    (Map.unionWith (-) (Map.fromList other), \m -> foldr (\(j, y) -> put j (maybe y (y -) (lookup j m))) m other),
    ((Map.\\ Map.fromList other), without (map fst other)),
    (Map.filter (\y -> y `mod` 7 /= k `mod` 7), filter (\(_, y) -> y `mod` 7 /= k `mod` 7)),
    (uncurry Map.union . Map.split k, without [k]),
    (Map.deleteMin, drop 1),
    (Map.take (k + 8), take (k + 8))
  ]
  where
    other = [(k + 3 * i, x + i) | i <- [0 .. x `mod` 9]]
    put j y = insert (j, y) . without [j]
    without ks = filter ((`notElem` ks) . fst)

onSet :: Int -> Int -> [Operation (Set.Set Int) [Int]]
onSet k x =
  [ (Set.insert k, insert k . delete k),
    (Set.delete k, delete k),
    (Set.union (Set.fromList other), sort . union other),
    ((Set.\\ Set.fromList other), (\\ other)),
    (Set.intersection (Set.fromDistinctAscList [k `div` 8 .. 60]), filter (\y -> y >= k `div` 8 && y <= 60)),
    (Set.map (\y -> (y * 5 + k) `mod` 61), sort . nub . map (\y -> (y * 5 + k) `mod` 61)),
    (Set.deleteMax, \m -> take (length m - 1) m),
    (Set.drop (x `mod` 3), drop (x `mod` 3))
  ]
  where
    other = [k + 2 * i | i <- [0 .. x `mod` 9]]

onSeq :: Int -> Int -> [Operation (Seq.Seq Int) [Int]]
onSeq i x =
  [ ((x <|), (x :)),
    ((|> x), (++ [x])),
    (\s -> case Seq.viewl s of y :< rest -> rest |> y; EmptyL -> s, \m -> drop 1 m ++ take 1 m),
    (\s -> case Seq.viewr s of rest :> _ -> rest; EmptyR -> s, \m -> take (length m - 1) m),
    ((>< Seq.fromList [x .. x + i]), (++ [x .. x + i])),
    (uncurry (flip (><)) . Seq.splitAt i, \m -> drop i m ++ take i m),
    (Seq.update i x, \m -> [if j == i then x else y | (j, y) <- zip [0 ..] m]),
    (Seq.insertAt i x, \m -> take i m ++ x : drop i m),
    (Seq.deleteAt i, \m -> take i m ++ drop (i + 1) m),
    (Seq.mapWithIndex (+), zipWith (+) [0 ..]),
    (Seq.drop (i `div` 2), drop (i `div` 2)),
    (Seq.take (3 * i), take (3 * i))
  ]

-- How many steps agree before the first that does not.
agreeing :: Int -> Int -> (Int -> Int -> [Operation c [m]]) -> (Int -> c -> [m] -> Bool) -> c -> Int
agreeing steps seed operations agree start = go 0 (iterate next seed) start []
  where
    next n = (n * 1103515245 + 12345) `mod` 2147483648
    go n (_ : a : b : c : rest) real model
      | n < steps && agree key real' model' = go (n + 1) rest real' model'
      where
        key = b `div` 65536 `mod` 48
        choices = operations key (c `div` 65536 `mod` 100)
        (f, g) = choices !! (a `div` 65536 `mod` length choices)
        (real', model') = (f real, g model)
    go n _ _ _ = n

-- An argument asks for longer runs.
main :: IO ()
main = do
  steps <- last . (15 :) . map read <$> getArgs
  print (agreeing steps 1 onMap sameMap Map.empty)
  print (agreeing steps 2 onSet sameSet Set.empty)
  print (agreeing steps 3 onSeq sameSeq Seq.empty)
  where
    sameMap k real model = Map.valid real && Map.toList real == model && Map.lookup k real == lookup k model
    sameSet k real model = Set.valid real && toList real == model && Set.lookupGE k real == find (>= k) model
    sameSeq i real model =
      length real == length model && toList real == model && toList (Seq.lookup i real) == take 1 (drop i model)
