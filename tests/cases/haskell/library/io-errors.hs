import Control.Applicative
import System.IO.Error

main :: IO ()
main = do
  tryIOError (fail "no" :: IO ()) >>= print
  let missing = mkIOError doesNotExistErrorType "find" Nothing (Just "file")
  print (missing, ioeGetErrorString missing, ioeGetFileName missing, isDoesNotExistError missing)
  print (annotateIOError (ioeSetErrorString missing "why") "elsewhere" Nothing Nothing)
  (ioError missing <|> return "second") >>= putStrLn
  catchIOError (do Just x <- return Nothing; putStrLn x) (print . isUserError)
  -- A call of error is not an IOError.
  catchIOError (error "through") (\_ -> putStrLn "caught")
