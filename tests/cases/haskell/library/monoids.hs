import Data.Monoid

main :: IO ()
main = do
  print (foldMap (\x -> (Sum x, Product x, Any (x > 2), All (x > 2))) [1, 2, 3])
  print (mconcat (map (First . Just) "ab"), foldMap (Last . Just) "ab", foldMap (Dual . show) [1, 2])
  print (Just "a" <> Nothing <> Just "b", EQ <> GT <> LT, (show <> const "!") 1, appEndo (foldMap Endo [(+ 1), (* 2)]) 5)
  (putStr "a" >> return "x") <> (putStr "b" >> return "y") >>= putStrLn
