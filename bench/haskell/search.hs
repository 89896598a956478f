-- Backtracking search: queens on a board with a hole in it, sums that reach a target, and a
-- game played by minimax.
import Control.Monad (foldM, guard)
import System.Environment (getArgs)

queens :: Int -> (Int, Int) -> [[Int]]
queens size hole = foldM place [] [1 .. size]
  where
    place placed row = do
      column <- [1 .. size]
      guard ((row, column) /= hole && safe column placed)
      return (column : placed)
    safe column placed = and [c /= column && abs (c - column) /= d | (d, c) <- zip [1 ..] placed]

picks :: [a] -> [(a, [a])]
picks [] = []
picks (x : xs) = (x, xs) : [(y, x : ys) | (y, ys) <- picks xs]

-- Each way to reach the target by arithmetic on some of the numbers.
reach :: Int -> [Int] -> [[(Int, Char, Int)]]
reach target numbers
  | target `elem` numbers = [[]]
  | otherwise =
      [ (a, operator, b) : steps
      | (a, others) <- picks numbers
      , (b, rest) <- picks others
      , a >= b
      , (operator, c) <- [('+', a + b), ('*', a * b)] ++ [('-', a - b) | a > b] ++ [('/', a `div` b) | a `mod` b == 0]
      , steps <- reach target (c : rest)
      ]

data Game = Game [Int] [Game]

-- A move takes one to three from a heap.
nim :: [Int] -> Game
nim heaps = Game heaps [nim (filter (> 0) (h - k : rest)) | (h, rest) <- picks heaps, k <- [1 .. min 3 h]]

negamax :: Int -> Game -> Int
negamax _ (Game _ []) = -100
negamax 0 (Game heaps _) = sum heaps `mod` 4
negamax depth (Game _ moves) = maximum (map (negate . negamax (depth - 1)) moves)

puzzle :: Int -> Int
puzzle n =
  length (queens 8 (n `mod` 8 + 1, n `div` 8 `mod` 8 + 1))
    + sum (map length (reach (100 + n) [2, 3 + n `mod` 5, 9, 10, 25]))
    + negamax 5 (nim [4 + n `mod` 3, 5, 6 + n `mod` 4])

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (sum (map puzzle [1 .. size]))
