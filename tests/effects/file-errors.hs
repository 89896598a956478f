import System.IO
import System.IO.Error

attempt :: IO a -> IO ()
attempt action = tryIOError action >>= putStrLn . either show (const "done")

main :: IO ()
main = do
  attempt (readFile "missing")
  attempt (readFile ".")
  attempt (writeFile "no/folder" "")
  out <- openFile "file" WriteMode
  attempt (hGetLine out)
  attempt (readFile "file")
  hPutStrLn out "kept" >> hClose out >> hClose out
  attempt (hPutStr out "more")
  -- A file that is being read lazily can be neither written nor emptied.
  text <- readFile "file"
  attempt (writeFile "file" "lost")
  putStr text
  attempt (writeFile "file" "free")
  input <- openFile "file" ReadMode
  attempt (hPutChar input 'x')
  attempt (hSeek input AbsoluteSeek (-1))
  late <- hGetContents input
  hClose input
  attempt (putStr late)
  withBinaryFile "bad" WriteMode (`hPutStr` "a\255b")
  attempt (readFile "bad" >>= putStr)
