import Control.Applicative

main :: IO ()
main = do
  print ((,) <$> "ab" <*> [1, 2], "ab" <* [1, 2], "ab" *> [1, 2])
  print (do Just x <- [Just 1, Nothing, Just 2]; return x, do [x] <- Just "ab"; return x)
  print ((do a <- (+ 1); b <- (* 2); return (a, b)) 5, ("a", 1) >>= \x -> ("b", x + 1))
  print (Right 1 >>= \x -> Left (x + 1) >> Right 'x', Nothing <|> Just 1, optional "a")
  print (getZipList ((+) <$> ZipList [1, 2] <*> pure 10), getConst (traverse (Const . show) [1, 2]))
