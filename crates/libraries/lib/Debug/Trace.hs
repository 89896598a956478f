-- | Messages to standard error from pure code.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceStack, traceIO, traceM, traceShowM,
    traceEvent, traceEventIO, traceMarker, traceMarkerIO,
  )
where

import Lamella.Handle (hPutStr, stderr)
import Lamella.Host (unsafePerformIO)
import Lamella.IOError (catchIOError)

-- | The whole message is evaluated first, so that traces inside it come before it and not within.
-- A message that cannot be written is dropped.
traceIO :: String -> IO ()
traceIO message =
  foldr seq (catchIOError (hPutStr stderr (message ++ "\n")) (\_ -> return ())) message

trace, traceStack :: String -> a -> a
trace message x = unsafePerformIO (x <$ traceIO message)
traceStack message x = trace message x

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM shown = traceM (show shown)

-- There is no event log, so these do what they do in GHC when its log is off.

traceEvent, traceMarker :: String -> a -> a
traceEvent _ x = x
traceMarker _ x = x

traceEventIO, traceMarkerIO :: String -> IO ()
traceEventIO _ = return ()
traceMarkerIO _ = return ()
