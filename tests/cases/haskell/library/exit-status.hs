import System.Exit
import System.IO.Error

main :: IO ()
main = do
  putStr "no newline"
  -- Nor is an exit.
  catchIOError (exitWith (ExitFailure 1)) (\_ -> putStrLn "caught")
