-- ReadP gives every parse, the shortest first, unless a choice is biased.
import Data.Char
import Text.ParserCombinators.ReadP

expression :: ReadP Int
expression = chainl1 (chainr1 atom ((^) <$ char '^')) (choice [(+) <$ char '+', (-) <$ char '-'])
  where
    atom = skipSpaces *> (fmap read (munch1 isDigit) +++ between (char '(') (char ')') expression)

main :: IO ()
main = do
  print (readP_to_S expression "9- 2-(1+1)^2^2!")
  print (readP_to_S (many get) "ab", readP_to_S (sepBy (munch1 isAlpha) (char ',') <* eof) "a,bc")
  print (readP_to_S (many1 (char 'a') <++ string "aab") "aab", readP_to_S (string "b" <++ look) "a")
  print (readP_to_S (gather (count 2 get <* optional (char 'c'))) "abcd")
  print (readP_to_S (manyTill get (string "--")) "a-b--c--", readP_to_S (choice (map return "xyz")) "")
  print (readP_to_S (endBy1 (readS_to_P reads) (char ';')) "1; -2;" :: [([Int], String)])
