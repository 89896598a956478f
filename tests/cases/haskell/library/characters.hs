import Data.Char

main :: IO ()
main = do
  let sample = "aZ5 \t_+\160\201\223\453\955\1633\8364\20013"
  mapM_
    (\holds -> print (filter holds sample))
    [isAlpha, isUpper, isLower, isDigit, isAlphaNum, isSpace, isPunctuation, isSymbol, isControl, isNumber]
  print (map toUpper sample, map toLower sample)
  print (map generalCategory "a\768(\8232\55296", map digitToInt "09aF", map intToDigit [0, 15])
