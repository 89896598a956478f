{-# LANGUAGE ExistentialQuantification, ScopedTypeVariables #-}
-- A handler takes its own type and no other, whether the program or a library threw it.
import Control.Exception
import System.Exit
import System.IO.Error
import Text.Printf

data Empty = Empty deriving (Show)

newtype Full = Full Int deriving (Show)

instance Exception Empty

instance Exception Full

classify :: IO a -> IO ()
classify m =
  (m >> putStrLn "nothing")
    `catches` [ Handler (\Empty -> putStrLn "empty"),
                Handler (\(Full n) -> putStrLn ("full " ++ show n)),
                Handler (\(ErrorCall message) -> putStrLn ("error " ++ message)),
                Handler (\(e :: ArithException) -> putStrLn ("arithmetic " ++ show e)),
                Handler (\(e :: IOException) -> putStrLn ("io " ++ show e)),
                Handler (\(PatternMatchFail _) -> putStrLn "match"),
                Handler (\(e :: SomeException) -> putStrLn ("other " ++ displayException e))
              ]

main :: IO ()
main = do
  mapM_ classify [throwIO Empty, throw (Full 3), error "no", fail "bad", exitWith (ExitFailure 2)]
  mapM_ (classify . evaluate) [1 `div` 0, minBound `div` (-1), case reverse [] of [x] -> x, 1 :: Int]
  mapM_ (classify . putStrLn) [printf "%d", printf "" 'a', printf "%q" 'a', printf "%x" (-1 :: Integer)]
  classify (return undefined)
  classify (evaluate (mapException (\Empty -> Full 0) (throw Empty)))
  classify (handle (\Empty -> putStrLn "wrong") (throwIO (toException (Full 1))))
  classify (bracket (return 'x') print (\_ -> throwIO Empty) `onException` putStrLn "cleaned")
  classify (handle (\(e :: SomeException) -> throwIO e) (throwIO (Full 2)))
  tryIOError (throwIO (toException (userError "raw")) :: IO ()) >>= print
  tryJust (\(Full n) -> Just n) (throwIO (Full 4) :: IO ()) >>= print
  throwIO ExitSuccess `finally` putStrLn "last"
