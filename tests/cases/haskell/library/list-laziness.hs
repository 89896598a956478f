-- Each of these looks at no more of its input than it must.
import Data.List

main :: IO ()
main = do
  print (take 0 undefined :: [Int], take 2 (1 : 2 : undefined), zip [] undefined :: [(Int, Int)])
  print (take 2 (fst (span (< 5) (1 : 2 : undefined))), take 1 (fst (unzip ((1, 2) : undefined))))
  print (head (inits undefined) :: [Int], take 2 (intersperse 0 (1 : 2 : undefined)), head (scanl (+) 0 undefined))
  print (take 2 (head (lines ('a' : 'b' : undefined))), take 3 (unwords ["ab", undefined]))
  print (length (take 1 (tails undefined)), take 1 (dropWhileEnd (== 0) (1 : undefined)))
