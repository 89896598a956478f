{-# LANGUAGE NoMonomorphismRestriction #-}
three = 3
render = show

main = do
  putStrLn (render (three :: Int) ++ " " ++ render (three :: Double))
  let big = 2 ^ 64
  print (big :: Int, big :: Integer)
  -- Within its own definition a variable is not overloaded, so the list is still shared.
  let fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
  print (fibs !! 100 :: Integer, fibs !! 100 :: Double)
