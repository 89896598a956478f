{-# LANGUAGE NoImplicitPrelude #-}

-- | What the entries at a prompt are made of. Each entry is a program of its own, which first
-- performs again the earlier statements that it depends on. The host answers those from its journal,
-- so that they give what they gave before and have no effect.
module Lamella.Prompt (Outcome, once, result, value, finished, session, print) where

import Lamella.Base
import Lamella.Host
import Lamella.IO
import Lamella.Num
import Lamella.Types

data Outcome a = Gave a | Threw Exception

-- | Tells the host which statement the next requests come from, or 0 for the present entry.
speaker :: Service
speaker = Service (-1)

-- | Evaluating this performs the statement that has the number.
once :: Int -> IO a -> Outcome a
once number action = unsafePerformIO $ do
  tell speaker number
  catchException (fmap Gave action) (return . Threw) <* tell speaker 0

result :: Outcome a -> IO a
result (Gave x) = return x
result (Threw exception) = raiseIO exception

value :: Outcome a -> a
value (Gave x) = x
value (Threw exception) = raise exception

finished :: IO ()
finished = return ()

-- | Performs statements in order, and then actions.
session :: [Outcome a] -> [IO ()] -> IO ()
session (outcome : rest) actions = tell speaker 0 >> (return $! outcome) >> session rest actions
session [] (action : rest) = action >> session [] rest
session [] [] = finished
