import System.IO
import System.IO.Error

main :: IO ()
main = do
  n <- readLn :: IO Int
  hLookAhead stdin >>= print
  let loop = isEOF >>= \done -> if done then return [] else (:) <$> getLine <*> loop
  loop >>= print . (,) n
  tryIOError getLine >>= print
  tryIOError getChar >>= print . either isEOFError (const False)
