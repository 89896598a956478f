-- | Ending the program.
module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

import Lamella.Handle (hPutStr, stderr)
import Lamella.Host (raiseIO)
import Lamella.IOError
import Lamella.Types (Cause (Exit), Exception (..))

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

exitWith :: ExitCode -> IO a
exitWith ExitSuccess = raiseIO (Exception (Exit 0) "ExitSuccess")
exitWith (ExitFailure 0) =
  ioError (IOError invalidArgument "exitWith" "ExitFailure 0" Nothing Nothing)
exitWith code@(ExitFailure status) = raiseIO (Exception (Exit status) (show code))

exitFailure, exitSuccess :: IO a
exitFailure = exitWith (ExitFailure 1)
exitSuccess = exitWith ExitSuccess

die :: String -> IO a
die message = hPutStr stderr (message ++ "\n") >> exitFailure
