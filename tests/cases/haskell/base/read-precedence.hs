import Text.Read

data Tree = Leaf Char | Tree :^: Tree deriving Show

instance Read Tree where
  readPrec = parens (prec 10 leaf +++ prec 5 branch)
    where
      leaf = do Ident "leaf" <- lexP; Leaf <$> step readPrec
      branch = do left <- step readPrec; Symbol "^" <- lexP; (left :^:) <$> step readPrec
  readListPrec = readListPrecDefault

main :: IO ()
main = print (read "[leaf 'a' ^ (leaf 'b')]" :: [Tree], readMaybe "Just leaf 'a'" :: Maybe (Maybe Tree))
