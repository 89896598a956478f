{-# LANGUAGE BangPatterns, NoImplicitPrelude #-}

-- | Opening, reading, writing and closing handles. The host buffers bytes; the state of a handle
-- and the coding of text are kept here, so the standard streams need no service of the host.
module Lamella.Handle where

import Lamella.Base
import Lamella.Classes
import Lamella.Enum
import Lamella.Host
import Lamella.IOError
import Lamella.List
import Lamella.Num
import Lamella.Types

utf8 :: TextEncoding
utf8 = TextEncoding "UTF-8" True

newHandle :: Int -> FilePath -> IOMode -> BufferMode -> Maybe TextEncoding -> IO Handle
newHandle number path mode buffering encoding = do
  status <- newIORef Open
  buffer <- newIORef buffering
  coding <- newIORef encoding
  ahead <- newIORef Nothing
  return $! Handle number path mode status buffer coding ahead

stdin, stdout, stderr :: Handle
stdin = unsafePerformIO (newHandle 0 "<stdin>" ReadMode (BlockBuffering Nothing) (Just utf8))
stdout = unsafePerformIO (newHandle 1 "<stdout>" WriteMode NoBuffering (Just utf8))
stderr = unsafePerformIO (newHandle 2 "<stderr>" WriteMode NoBuffering (Just utf8))

openWith :: String -> Maybe TextEncoding -> FilePath -> IOMode -> IO Handle
openWith location encoding path mode = do
  -- The host takes one text at a time, and computing this one may itself send another.
  let !number = foldrList seq (fromEnum mode) path
  sendText path
  answer <- ask fileOpen number
  if answer < 0
    then hostError (\kind reason -> IOError kind location reason Nothing (Just path)) answer
    else newHandle answer path mode (BlockBuffering Nothing) encoding

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = openWith "openFile" (Just utf8) path mode

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = openFile path mode >>= \handle -> use handle `finally` hClose handle

hClose :: Handle -> IO ()
hClose handle =
  readIORef (handleStatus handle) >>= \status -> case status of
    Closed -> return ()
    _ -> do
      writeIORef (handleStatus handle) Closed
      updateWriter handle
      perform "hClose" handle fileClose

-- Errors. The first argument is the name of the operation.

handleError :: String -> Handle -> IOErrorType -> String -> IOError
handleError location handle kind reason =
  IOError kind location reason (Just handle) (Just (handlePath handle))

illegal :: String -> Handle -> String -> IO a
illegal location handle reason =
  ioError (handleError location handle illegalOperationErrorType reason)

-- | The host's answer about a handle, which may be "none" but not an error.
query :: String -> Handle -> Service -> IO Int
query location handle service = ask service (descriptor handle) >>= checked location handle

perform :: String -> Handle -> Service -> IO ()
perform location handle service = void (query location handle service)

checked :: String -> Handle -> Int -> IO Int
checked location handle answer
  | answer < -1 = hostError (handleError location handle) answer
  | otherwise = return answer

needOpen :: String -> Handle -> IO ()
needOpen location handle =
  readIORef (handleStatus handle) >>= \status -> case status of
    Open -> return ()
    SemiClosed -> illegal location handle "handle is semi-closed"
    Closed -> illegal location handle "handle is closed"

canRead, canWrite :: Handle -> Bool
canRead handle = case handleMode handle of ReadMode -> True; ReadWriteMode -> True; _ -> False
canWrite handle = case handleMode handle of ReadMode -> False; _ -> True

needReadable, needWritable :: String -> Handle -> IO ()
needReadable location handle = do
  needOpen location handle
  unless (canRead handle) (illegal location handle "handle is not open for reading")
needWritable location handle = do
  needOpen location handle
  unless (canWrite handle) (illegal location handle "handle is not open for writing")

-- Reading. A code is a character's, or one of these two.

endOfFile, badSequence :: Int
endOfFile = -1
badSequence = -2

codeError :: String -> Handle -> Int -> IOError
codeError location handle code
  | code == endOfFile = handleError location handle eofErrorType ""
  | otherwise = handleError location handle invalidArgument "invalid byte sequence"

isUnicode :: Handle -> IO Bool
isUnicode handle = maybe False (\(TextEncoding _ is) -> is) <$> readIORef (handleEncoding handle)

nextByte :: String -> Handle -> IO Int
nextByte location handle =
  if descriptor handle == 0 then readByte else query location handle fileRead

-- | Decodes the next character, where none has been looked at.
decode :: String -> Handle -> IO Int
decode location handle = do
  byte <- nextByte location handle
  if byte < 0x80 then return byte else decodeWide location handle byte

decodeWide :: String -> Handle -> Int -> IO Int
decodeWide location handle lead = isUnicode handle >>= start
  where
    start unicode
      | not unicode = return lead
      | lead < 0xc0 || lead > 0xf4 = return badSequence
      | lead < 0xe0 = go 1 0x80 (lead - 0xc0)
      | lead < 0xf0 = go 2 0x800 (lead - 0xe0)
      | otherwise = go 3 0x10000 (lead - 0xf0)
    go :: Int -> Int -> Int -> IO Int
    go 0 least code
      | code < least || code > 0x10ffff || code >= 0xd800 && code < 0xe000 = return badSequence
      | otherwise = return code
    go count least code = do
      byte <- nextByte location handle
      if byte < 0x80 || byte >= 0xc0
        then return badSequence
        else go (count - 1) least (code * 64 + byte - 0x80)

takeCode :: String -> Handle -> IO Int
takeCode location handle =
  readIORef (handleAhead handle) >>= \ahead -> case ahead of
    Nothing -> decode location handle
    Just code -> code <$ writeIORef (handleAhead handle) Nothing

peekCode :: String -> Handle -> IO Int
peekCode location handle = do
  needReadable location handle
  code <- takeCode location handle
  when (code /= endOfFile) (writeIORef (handleAhead handle) (Just code))
  return code

character :: String -> Handle -> Int -> IO Char
character location handle code
  | code < 0 = ioError (codeError location handle code)
  | otherwise = return (unsafeChr code)

hGetChar :: Handle -> IO Char
hGetChar handle = do
  needReadable "hGetChar" handle
  takeCode "hGetChar" handle >>= character "hGetChar" handle

hGetLine :: Handle -> IO String
hGetLine handle = needReadable "hGetLine" handle >> takeCode "hGetLine" handle >>= go []
  where
    go done code
      | code == 10 || code == endOfFile && not (nullList done) = return $! reverse done
      | code < 0 = ioError (codeError "hGetLine" handle code)
      | otherwise = decode "hGetLine" handle >>= go (unsafeChr code : done)

-- | Each demand waits for one character, and takes with it some of what the host already holds.
hGetContents :: Handle -> IO String
hGetContents handle = do
  needReadable location handle
  writeIORef (handleStatus handle) SemiClosed
  unsafeInterleaveIO demand
  where
    location = "hGetContents"
    demand =
      readIORef (handleStatus handle) >>= \status -> case status of
        Closed -> illegal location handle "delayed read on closed handle"
        _ -> do
          code <- takeCode location handle
          held <- ask fileBuffered (descriptor handle)
          if code == endOfFile then [] <$ hClose handle else chunk (min 2047 held) code
    chunk :: Int -> Int -> IO String
    chunk held code
      | code == endOfFile = unsafeInterleaveIO demand
      | code < 0 = unsafeInterleaveIO (hClose handle >> ioError (codeError location handle code))
      | otherwise = do
          rest <-
            if held <= 0
              then unsafeInterleaveIO demand
              else decode location handle >>= \next -> chunk (held - width next) next
          return (unsafeChr code : rest)

-- | How many bytes a character takes in UTF-8.
width :: Int -> Int
width code
  | code < 0x80 = 1
  | code < 0x800 = 2
  | code < 0x10000 = 3
  | otherwise = 4

-- | Moves a file's position back over a character that has been looked at.
unpeek :: String -> Handle -> IO ()
unpeek location handle =
  readIORef (handleAhead handle) >>= \ahead -> case ahead of
    Nothing -> return ()
    Just code -> do
      unicode <- isUnicode handle
      position <- query location handle filePosition
      tell setOperand (position - if unicode then width code else 1)
      perform location handle fileSeek
      writeIORef (handleAhead handle) Nothing

-- Writing

writeText :: String -> Handle -> String -> IO ()
writeText location handle text = do
  needWritable location handle
  unpeek location handle
  unicode <- isUnicode handle
  if unicode
    then encodeString put text
    else foldrList (\c rest -> put (modInt (ord c) 256) >> rest) (return ()) text
  readIORef (handleBuffering handle) >>= \buffering -> case buffering of
    BlockBuffering _ -> return ()
    _ -> when (descriptor handle /= 1) (perform location handle fileFlush)
  where
    put :: Int -> IO ()
    put byte
      | descriptor handle == 1 = writeByte byte
      | otherwise =
          void (ask fileWrite (descriptor handle * 256 + byte) >>= checked location handle)

hPutStr :: Handle -> String -> IO ()
hPutStr handle text = writeText "hPutStr" handle text

-- | Makes 'putStr' follow a change in the state of standard output.
updateWriter :: Handle -> IO ()
updateWriter handle = when (descriptor handle == 1) (writeIORef standardWriter (hPutStr handle))
