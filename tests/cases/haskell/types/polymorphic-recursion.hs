data Nested a = Flat a | Nest (Nested (a, a)) deriving Show

depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest inner) = 1 + depth inner

-- Each call builds a larger dictionary.
build :: Show a => Int -> a -> String
build 0 x = show x
build n x = build (n - 1) [x]

main = do
  let nested = Nest (Nest (Flat ((1, 2), (3, 4))))
  print (depth nested, nested)
  putStrLn (build 5 'x')
