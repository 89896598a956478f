-- An error in a value that only the other branch needs must not overtake `throwIO`.
import Control.Exception
import System.Environment

main :: IO ()
main = handle (\e -> print (e :: SomeException)) $ do
  count <- length <$> getArgs
  let ratio = 1 `div` count
  if count == 0
    then throwIO (userError "no arguments")
    else ratio `seq` print (ratio + ratio)
