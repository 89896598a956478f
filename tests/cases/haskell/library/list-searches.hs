import Data.List

main :: IO ()
main = do
  print (find even [1, 4, 6], elemIndex 'c' "abc", elemIndices 'a' "banana", findIndex (> 9) [1, 2])
  print (stripPrefix "ab" "abc", "bc" `isSuffixOf` "abc", "abcd" `isSuffixOf` "bcd", "ac" `isSubsequenceOf` "abc")
  print (lookup 2 (zip [1 ..] "xyz"), uncons "ab", splitAt (-1) "ab", splitAt 5 "ab")
  print (genericLength "abc" :: Double, genericSplitAt (1 :: Integer) "ab", genericIndex "abc" (2 :: Integer))
  print ("abc" !! 3)
