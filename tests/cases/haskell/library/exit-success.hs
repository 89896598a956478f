import System.Exit

main :: IO ()
main = do
  print [ExitSuccess, ExitFailure (-1)]
  _ <- exitSuccess
  putStrLn "unreached"
