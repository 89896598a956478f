import System.CPUTime

-- Ends only if the clock advances.
main :: IO ()
main = getCPUTime >>= wait
  where
    wait start = getCPUTime >>= \now -> if now > start then print (start > 0) else wait start
