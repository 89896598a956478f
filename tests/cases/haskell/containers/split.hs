-- Lists are cut at delimiters and by length, with and without empty pieces.
import Data.List.Split

main :: IO ()
main = do
  print (map (splitOn ", ") ["", "a", "a, b, , c, "], splitOn "" "abc", splitOn "aa" "aaab")
  print (splitOneOf ";," "a;b,;c", endBy ";" "a;;b;", wordsBy (== ' ') " a  b ", linesBy (== '.') "a..b")
  print (chunksOf 3 [1 .. 8], splitPlaces [2, 3, 4] [1 .. 4], splitPlacesBlanks [2, 3, 4] [1 .. 4], divvy 3 2 [1 .. 8])
  mapM_
    (\how -> print (split (how (oneOf ":;")) ":a:;b;"))
    [id, dropDelims, keepDelimsL, keepDelimsR, condense, dropInitBlank, dropFinalBlank, dropInnerBlanks, dropBlanks]
  print (split (startsWith "ab") "abcabd", split (endsWithOneOf ".!") "a.b!")
  print (take 2 (splitOn [0] (cycle [1, 2, 0])), take 3 (head (splitWhen (< 0) [1 ..])))
