-- The optimiser shares `grow table []` between the steps, and the collector forgets it again. So
-- `table` must outlive a collection that comes after the first computation has passed over it.
table :: [Int]
table = go 1
  where
    go n = if n > 12 then [] else n * n : go (n + 1)

grow :: [Int] -> [Int] -> [Int]
grow [] done = done
grow (x : rest) done = grow rest $! reverse (x : done)

steps :: Int -> IO ()
steps 0 = return ()
steps n = print (take n (grow table [])) >> steps (n - 1)

main :: IO ()
main = steps 4
