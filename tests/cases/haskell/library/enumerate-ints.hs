-- A sequence stops at the bounds rather than wrapping.
main :: IO ()
main = do
  print ([maxBound - 1 ..] :: [Int], [minBound + 2, minBound + 1 ..] :: [Int])
  print ([minBound, 0 ..] :: [Int])
  print ([5, 3 .. 0] :: [Int], [1 .. 0] :: [Int], take 3 [2, 2 .. 2] :: [Int], [2, 2 .. 1] :: [Int])
  print (take 3 [2 ^ 64 ..] :: [Integer], take 3 [0, -7 ..] :: [Integer])
