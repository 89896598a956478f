-- A lambda, `let` or `if` reaches as far right as it can; `do` and `case` end with their block.
main = do
  print $ 1 + let x = 2 in x * 3 + 4
  print $ 2 * if False then 0 else 3 + 4
  print $ (succ . \x -> x * 2 + 1) 3
  print $ case 1 of { n -> n } + 10 * do { 2 } + 1
  print $ Just 1 >>= \x -> Just 2 >>= \y -> return (x + y :: Int)
  print (1 + 2 :: Double)
