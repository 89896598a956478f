{-# LANGUAGE NoImplicitPrelude #-}

-- | How a program starts and ends.
module Lamella.Main (runMainIO) where

import Lamella.Base
import Lamella.Host
import Lamella.Num
import Lamella.Types

-- | Runs the program, and reports an exception that reaches the top.
runMainIO :: IO a -> IO ()
runMainIO program = catchException (void program) report

report :: Exception -> IO ()
report exception = catchException (describe exception) again
  where
    describe (Exception (Exit status) _) = tell exitStatus status
    describe (Exception _ message) = sendText message >> tell reportFailure 1
    -- The message has itself thrown.
    again inner = tell reportFailure 0 >> report inner
