main = do
  {- a comment before -} putStrLn "one"
                         putStrLn "two" {- and one that
  spans lines -} >> putStrLn "three"
-- at the margin
                         putStrLn "fo\
\ur" >> putStrLn "five"
{- the end, with no newline after it -}
