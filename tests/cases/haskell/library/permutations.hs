import Data.List

main :: IO ()
main = do
  putStrLn (unwords (permutations "abcd"))
  putStrLn (unwords (subsequences "abcd"))
  print (transpose ["abc", "", "d", "ef"], inits "ab", tails "ab")
