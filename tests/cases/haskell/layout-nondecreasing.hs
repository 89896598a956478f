-- As in GHC, a nested `do` need not be indented further.
import Control.Monad

main = do
  forM_ [1, 2] $ \x -> do
  print x
  when (x > 1) $ do
  putStrLn "big"
