-- Text input: reads so many lines of what `ledger` prints, and totals them by region.
import Data.Char (digitToInt, isDigit, toLower)
import Data.List (foldl', isInfixOf, sort)
import System.Environment (getArgs)

data Total = Total {sales :: !Int, matches :: !Int, cents :: !Integer} deriving (Eq, Ord, Show)

add :: Total -> Total -> Total
add (Total a b c) (Total x y z) = Total (a + x) (b + y) (c + z)

entry :: String -> (String, Total)
entry line = case words line of
  [_, region, item, quantity, price] ->
    (map toLower region, Total 1 (fromEnum ("merti" `isInfixOf` item)) (read quantity * amount price))
  _ -> error ("not a sale: " ++ line)
  where
    amount = toInteger . foldl' (\n d -> 10 * n + digitToInt d) 0 . filter isDigit

record :: [(String, Total)] -> (String, Total) -> [(String, Total)]
record [] new = [new]
record ((key, total) : rest) (region, more)
  | key == region = let updated = add total more in updated `seq` (key, updated) : rest
  | otherwise = ((key, total) :) $! record rest (region, more)

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  interact (unlines . map show . sort . foldl' record [] . map entry . take size . lines)
