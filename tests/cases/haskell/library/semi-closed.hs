import System.IO
import System.IO.Error

main :: IO ()
main = do
  text <- getContents
  tryIOError getLine >>= print
  putStr text
  hIsClosed stdin >>= print
  hClose stdout
  putStrLn "closed"
