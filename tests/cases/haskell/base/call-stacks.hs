import Control.Exception
import Data.List (isPrefixOf, tails)

-- The file's name depends on where the program is run from.
describe :: ErrorCall -> IO ()
describe e@(ErrorCall message) = print (message, map fromLine (lines (show e)))
  where
    fromLine line = last (line : filter (".hs:" `isPrefixOf`) (tails line))

main :: IO ()
main = do
  handle describe (error "direct")
  handle describe (mapM_ Prelude.error ["passed"])
  handle describe (errorWithoutStackTrace "bare")
  handle describe (throwIO (ErrorCall "thrown"))
  handle describe (head [])
  print (ErrorCall "a" == ErrorCallWithLocation "a" "b", ErrorCallWithLocation "a" "b")
