import Control.Monad

main :: IO ()
main = do
  print (filterM (const [True, False]) "ab", replicateM 2 "ab", join ["a", "b"], msum [Nothing, Just 1])
  print (foldM (\a x -> guard (x /= 0) >> Just (a `div` x)) 100 [2, 5], mfilter even (Just 3))
  print ((Just . succ >=> Just . (* 2)) 1, liftM2 (+) [1, 2] [10], Just succ `ap` Just 1, forever Nothing :: Maybe ())
  zipWithM_ (\n c -> when (odd n) (putChar c)) [1 ..] "abc"
  replicateM_ 2 (unless False (putStrLn "."))
  mapAndUnzipM (\x -> return (x, -x)) [1, 2] >>= print
