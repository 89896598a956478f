-- A clash with the Prelude is an error only where the bare name is used.
lookup :: Int -> Int
lookup 0 = 1
lookup n = n * Main.lookup (n - 1)

data Maybe = Nothing | Perhaps deriving Show

main = print (Main.lookup 5, Prelude.lookup 1 [(1, 'a')], [Main.Nothing, Perhaps])
