import Text.PrettyPrint
import Prelude hiding ((<>))

main :: IO ()
main = do
  let call = hang (text "call" <> colon) 2 (parens (fsep (punctuate comma (map int [1 .. 7]))))
  mapM_ (\how -> putStrLn (renderStyle (Style how 14 1) call)) [PageMode, LeftMode, OneLineMode]
  print (text "a" $$ nest 3 (char 'b' $+$ nest 3 (char 'c')) <+> empty $$ sep [semi, equals])
