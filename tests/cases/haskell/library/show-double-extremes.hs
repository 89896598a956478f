-- Denormal numbers, the largest, and those whose neighbours are unevenly far.
main :: IO ()
main = mapM_ print [5.0e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 1e23, 2 ^^ (-44), 2 ^ 70 :: Double]
