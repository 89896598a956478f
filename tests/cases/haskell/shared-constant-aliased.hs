-- The optimiser shares `pick 3` between the steps, and its value is that of `table`. When the
-- collector has forgotten the first, the second must not wait for it.
import Control.Exception

table, broken :: [Int]
table = go 1
  where
    go n = if n > 12 then [] else n * n : go (n + 1)
broken = if length table > 3 then error "broken" else []

pick :: Int -> [Int]
pick 0 = table
pick 1 = broken
pick n = pick (n - 3)

steps :: Int -> IO ()
steps 0 = return ()
steps n = do
  print (take n (pick 3))
  print (take n (pick 4)) `catch` \(ErrorCall text) -> putStrLn text
  steps (n - 1)

main :: IO ()
main = steps 5
