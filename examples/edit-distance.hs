-- The fewest edits that turn one word into another, by dynamic programming. The table is a lazy
-- array whose cells refer to each other, so they are filled in whatever order is needed, once each.

import Data.Array
import Data.List (minimumBy)
import Data.Ord (comparing)

data Edit = Keep Char | Insert Char | Delete Char | Replace Char Char

-- | The cost, and the edits from first to last.
edits :: String -> String -> (Int, [Edit])
edits from to = table ! (0, 0)
  where
    (rows, columns) = (length from, length to)
    source = listArray (0, rows - 1) from
    target = listArray (0, columns - 1) to
    limits = ((0, 0), (rows, columns))
    table = listArray limits (map cell (range limits))

    -- From the suffixes that start at i and j.
    cell (i, j)
      | (i, j) == (rows, columns) = (0, [])
      | both && old == new = step 0 (Keep old) (i + 1, j + 1)
      | otherwise =
          minimumBy (comparing fst) $
            [step 1 (Replace old new) (i + 1, j + 1) | both]
              ++ [step 1 (Delete old) (i + 1, j) | i < rows]
              ++ [step 1 (Insert new) (i, j + 1) | j < columns]
      where
        both = i < rows && j < columns
        (old, new) = (source ! i, target ! j)

    step cost edit next = let (total, rest) = table ! next in (cost + total, edit : rest)

display :: Edit -> String
display (Keep c) = [c]
display (Insert c) = ['[', '+', c, ']']
display (Delete c) = ['[', '-', c, ']']
display (Replace old new) = ['[', old, '>', new, ']']

main :: IO ()
main = mapM_ report [("kitten", "sitting"), ("lambda", "lamella")]
  where
    report (from, to) =
      let (cost, script) = edits from to
       in putStrLn (from ++ " to " ++ to ++ ": " ++ show cost ++ ", " ++ concatMap display script)
