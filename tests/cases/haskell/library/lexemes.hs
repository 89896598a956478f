import Data.Char

lexemes :: String -> [String]
lexemes text = case lex text of
  [(lexeme@(_ : _), rest)] -> lexeme : lexemes rest
  _ -> []

main :: IO ()
main = do
  print (lexemes "f_1' x->(1.5e-3,0xFF)`op`[\"a\\\"b\",'\\''] <= 1.e A.b")
  print (lex "", lex "'ab'", lex "\"open")
  print (readLitChar "\\^Ax", readLitChar "\\SOHx", readLitChar "\\x41g", lexLitChar "\\nabc")
