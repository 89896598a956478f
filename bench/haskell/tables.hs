-- Boxed arrays: dynamic programming in tables that refer to themselves, a histogram, and a
-- product of matrices.
import Data.Array
import System.Environment (getArgs)

editDistance :: Eq a => [a] -> [a] -> Int
editDistance xs ys = table ! (m, n)
  where
    (m, n) = (length xs, length ys)
    x = listArray (1, m) xs
    y = listArray (1, n) ys
    extent = ((0, 0), (m, n))
    table = listArray extent (map cell (range extent))
    cell (i, 0) = i
    cell (0, j) = j
    cell (i, j) =
      minimum
        [ table ! (i - 1, j) + 1
        , table ! (i, j - 1) + 1
        , table ! (i - 1, j - 1) + fromEnum (x ! i /= y ! j)
        ]

knapsack :: Int -> [(Int, Int)] -> Int
knapsack capacity items = best ! capacity
  where
    best = array (0, capacity) [(c, fill c) | c <- [0 .. capacity]]
    fill c = maximum (0 : [worth + best ! (c - weight) | (weight, worth) <- items, weight <= c])

histogram :: [Int] -> Array Int Int
histogram xs = accumArray (+) 0 (0, 99) [(x `mod` 100, 1) | x <- xs]

type Matrix = Array (Int, Int) Int

multiply :: Matrix -> Matrix -> Matrix
multiply a b = array (bounds a) [((i, j), entry i j) | (i, j) <- indices a]
  where
    ((low, _), (high, _)) = bounds a
    entry i j = sum [a ! (i, k) * b ! (k, j) | k <- [low .. high]] `mod` 1009

trial :: Int -> Int
trial seed =
  editDistance (take 120 letters) (take 120 (drop 200 letters))
    + knapsack 1000 (take 20 [(10 + x `mod` 90, x `mod` 101) | x <- noise])
    + maximum (elems (histogram (take 5000 noise)))
    + sum (elems (multiply matrix matrix))
  where
    noise = iterate (\x -> 171 * x `mod` 30269) seed
    letters = ["ACGT" !! (x `mod` 4) | x <- noise]
    matrix = listArray ((1, 1), (30, 30)) (map (`mod` 1009) noise)

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (sum (map (toInteger . trial) [1 .. size]))
