import System.Environment
import System.IO.Error

main :: IO ()
main = do
  getProgName >>= putStrLn
  getArgs >>= print
  withArgs ["inner"] getArgs >>= print
  getArgs >>= print . length
  getEnv "GREETING" >>= print
  setEnv "GREETING" "changed" >> lookupEnv "GREETING" >>= print
  unsetEnv "GREETING" >> tryIOError (getEnv "GREETING") >>= print
