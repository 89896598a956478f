{-# language ScopedTypeVariables,
             ExplicitForAll #-}
extremes :: forall a. (Bounded a, Show a) => a -> String
extremes _ = show [minBound, top]
  where
    top :: a
    top = maxBound

same (x :: b) y = [x, y :: b]

main = do
  n :: Double <- return 1
  let m :: Int = 2
  putStrLn (extremes True) >> print (same n 2, m)
