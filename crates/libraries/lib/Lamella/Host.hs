{-# LANGUAGE NoImplicitPrelude #-}

-- | Effects: references, exceptions, standard output, and the services of the host.
module Lamella.Host where

import Lamella.Base
import Lamella.Classes
import Lamella.Num
import Lamella.Types

data IORef a

foreign import prim "newReference" newIORef :: a -> IO (IORef a)

foreign import prim "readReference" readIORef :: IORef a -> IO a

foreign import prim "writeReference" writeIORef :: IORef a -> a -> IO ()

foreign import prim "performIO" unsafePerformIO :: IO a -> a

foreign import prim "raiseIO" raiseIO :: Exception -> IO a

foreign import prim "catchIO" catchException :: IO a -> (Exception -> IO a) -> IO a

-- | The next byte of standard input, or -1 at its end.
foreign import prim "readByte" readByte :: IO Int

foreign import prim "writeByte" writeByte :: Int -> IO ()

foreign import prim "system" system :: Int -> Int -> IO Int

-- | Puts off an action until its result is needed.
unsafeInterleaveIO :: IO a -> IO a
unsafeInterleaveIO m = IO (\world -> Result (case runIO m world of Result x -> x))

finally :: IO a -> IO b -> IO a
finally m cleanup = catchException m (\exception -> cleanup >> raiseIO exception) <* cleanup

-- The host

-- | What the host can be asked. The `system` module of the command gives the meaning of each, under
-- the same name and number. An answer of -1 means "none", which is all that a host without services
-- ever says; anything lower is an error.
newtype Service = Service Int

pushText, pullText, setOperand, argumentText, variableText, exitStatus, reportFailure :: Service
pushText = Service 0
pullText = Service 1
setOperand = Service 2
argumentText = Service 3
variableText = Service 4
exitStatus = Service 5
reportFailure = Service 6

fileOpen, fileClose, fileRead, fileWrite, fileFlush, fileBuffered :: Service
fileOpen = Service 7
fileClose = Service 8
fileRead = Service 9
fileWrite = Service 10
fileFlush = Service 11
fileBuffered = Service 12

fileSeek, filePosition, fileSize, fileResize, fileIsTerminal, fileWait :: Service
fileSeek = Service 13
filePosition = Service 14
fileSize = Service 15
fileResize = Service 16
fileIsTerminal = Service 17
fileWait = Service 18

terminalEcho, terminalLines :: Service
terminalEcho = Service 19
terminalLines = Service 20

processorTime :: Service
processorTime = Service 21

ask :: Service -> Int -> IO Int
ask (Service number) argument = system number argument

tell :: Service -> Int -> IO ()
tell service argument = void (ask service argument)

-- | Gives the host the text for the next service.
sendText :: String -> IO ()
sendText text = encodeString (tell pushText) text

-- | The text with which the host has answered. A byte that is not UTF-8 becomes a lone surrogate,
-- which 'encodeString' turns back, so any file name passes through.
receiveText :: IO String
receiveText = do
  code <- ask pullText 0
  if code < 0 then return [] else fmap (unsafeChr code :) receiveText

-- UTF-8

encodeString :: (Int -> IO ()) -> String -> IO ()
encodeString put text = IO (go text)
  where
    go [] _ = Result ()
    go (c : rest) world = case runIO (encode (ord c)) world of Result _ -> go rest world
    encode code = if code < 0x80 then put code else encodeWide put code

encodeWide :: (Int -> IO ()) -> Int -> IO ()
encodeWide put code
  | code >= 0xdc80 && code <= 0xdcff = put (code - 0xdc00)
  | otherwise = go 0x20 code
  where
    -- Each trailing byte takes one bit from the room that is left in the leading one.
    go :: Int -> Int -> IO ()
    go room n = do
      let high = divInt n 64
      if high < room then put (0x100 - 2 * room + high) else go (divInt room 2) high
      put (0x80 + modInt n 64)

-- | How text is written to standard output. Closing its handle or setting its encoding replaces
-- this, so a program that only prints reaches no code for handles.
standardWriter :: IORef (String -> IO ())
standardWriter = unsafePerformIO (newIORef (encodeString writeByte))

putStr :: String -> IO ()
putStr text = readIORef standardWriter >>= \write -> write text
