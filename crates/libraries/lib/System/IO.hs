{-# LANGUAGE BangPatterns #-}

-- | Files and handles.
module System.IO
  ( IO, fixIO, FilePath, Handle, stdin, stdout, stderr,

    -- * Opening and closing
    IOMode (..), openFile, withFile, openBinaryFile, withBinaryFile, hClose,
    readFile, readFile', writeFile, appendFile,

    -- * Size, buffering and position
    hFileSize, hSetFileSize, hIsEOF, isEOF, BufferMode (..), hSetBuffering, hGetBuffering, hFlush,
    HandlePosn, hGetPosn, hSetPosn, SeekMode (..), hSeek, hTell,

    -- * Properties
    hIsOpen, hIsClosed, hIsReadable, hIsWritable, hIsSeekable,
    hIsTerminalDevice, hSetEcho, hGetEcho, hShow,

    -- * Text
    hWaitForInput, hReady, hGetChar, hGetLine, hLookAhead, hGetContents, hGetContents',
    hPutChar, hPutStr, hPutStrLn, hPrint,
    interact, putChar, putStr, putStrLn, print, getChar, getLine, getContents, getContents',
    readIO, readLn,

    -- * Encodings
    TextEncoding, utf8, latin1, char8, localeEncoding, hSetEncoding, hGetEncoding, hSetBinaryMode,
  )
where

import Data.Ix
import Lamella.Base (unless, when)
import Lamella.Handle
import Lamella.Host
import Lamella.IOError

fixIO :: (a -> IO a) -> IO a
fixIO f = do
  slot <- newIORef (error "cyclic evaluation in fixIO")
  result <- unsafeInterleaveIO (readIORef slot) >>= f
  writeIORef slot result
  return result

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openWith "openBinaryFile" Nothing path mode

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withBinaryFile path mode use =
  openBinaryFile path mode >>= \handle -> use handle `finally` hClose handle

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> length text `seq` return text

readFile' :: FilePath -> IO String
readFile' path = withFile path ReadMode hGetContents'

getContents' :: IO String
getContents' = hGetContents' stdin

-- Size and position

hFileSize :: Handle -> IO Integer
hFileSize handle = do
  needOpen "hFileSize" handle
  size <- query "hFileSize" handle fileSize
  when (size < 0) (ioError (handleError "hFileSize" handle inappropriateType "not a regular file"))
  return (toInteger size)

hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize handle !size = do
  needOpen "hSetFileSize" handle
  tell setOperand (fromInteger size)
  perform "hSetFileSize" handle fileResize

hIsEOF :: Handle -> IO Bool
hIsEOF handle = (== endOfFile) <$> peekCode "hIsEOF" handle

isEOF :: IO Bool
isEOF = hIsEOF stdin

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd deriving (Eq, Ord, Enum, Ix, Show, Read)

data HandlePosn = HandlePosn Handle Integer deriving (Eq)

instance Show HandlePosn where
  showsPrec _ (HandlePosn handle position) =
    shows handle . showString " at position " . shows position

needSeekable :: String -> Handle -> IO ()
needSeekable location handle = do
  needOpen location handle
  seekable <- hIsSeekable handle
  unless seekable (illegal location handle "handle is not seekable")
  unpeek location handle

hTell :: Handle -> IO Integer
hTell handle = needSeekable "hGetPosn" handle >> toInteger <$> query "hGetPosn" handle filePosition

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle mode !distance = do
  needSeekable "hSeek" handle
  origin <- case mode of
    AbsoluteSeek -> return 0
    RelativeSeek -> hTell handle
    SeekFromEnd -> hFileSize handle
  tell setOperand (fromInteger (origin + distance))
  perform "hSeek" handle fileSeek

hGetPosn :: Handle -> IO HandlePosn
hGetPosn handle = HandlePosn handle <$> hTell handle

hSetPosn :: HandlePosn -> IO ()
hSetPosn (HandlePosn handle position) = hSeek handle AbsoluteSeek position

-- Buffering

needUnclosed :: String -> Handle -> IO ()
needUnclosed location handle =
  hIsClosed handle >>= \closed -> when closed (needOpen location handle)

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle mode = do
  needUnclosed "hSetBuffering" handle
  case mode of
    BlockBuffering (Just size) | size <= 0 ->
      ioError . handleError "hSetBuffering" handle invalidArgument $
        "illegal buffer size " ++ showsPrec 9 size ""
    _ -> writeIORef (handleBuffering handle) mode
  when (handle == stdin) (tell terminalLines (fromEnum (mode /= NoBuffering)))

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle = needUnclosed "hGetBuffering" handle >> readIORef (handleBuffering handle)

hFlush :: Handle -> IO ()
hFlush handle = needWritable "hFlush" handle >> perform "hFlush" handle fileFlush

-- Properties

hIsOpen, hIsClosed, hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice :: Handle -> IO Bool
hIsOpen handle =
  (\status -> case status of Open -> True; _ -> False) <$> readIORef (handleStatus handle)
hIsClosed handle =
  (\status -> case status of Closed -> True; _ -> False) <$> readIORef (handleStatus handle)
hIsReadable handle = canRead handle <$ needOpen "hIsReadable" handle
hIsWritable handle = canWrite handle <$ needOpen "hIsWritable" handle
hIsSeekable handle = do
  needOpen "hIsSeekable" handle
  position <- ask filePosition (descriptor handle)
  return (position >= 0 && handleMode handle /= AppendMode)
hIsTerminalDevice handle = do
  needUnclosed "hIsTerminalDevice" handle
  (== 1) <$> ask fileIsTerminal (descriptor handle)

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho handle on = when (handle == stdin) (tell terminalEcho (fromEnum on))

hGetEcho :: Handle -> IO Bool
hGetEcho handle = if handle == stdin then (== 1) <$> ask terminalEcho (-1) else return False

hShow :: Handle -> IO String
hShow handle = do
  status <- readIORef (handleStatus handle)
  buffering <- readIORef (handleBuffering handle)
  let describe kind =
        "{loc=" ++ handlePath handle ++ ",type=" ++ kind ++ ",buffering=" ++ policy buffering ++ "}"
  return $ case (status, handleMode handle) of
    (Closed, _) -> "{closed}"
    (SemiClosed, _) -> describe "semi-closed"
    (_, ReadMode) -> describe "readable"
    (_, WriteMode) -> describe "writable"
    (_, AppendMode) -> describe "writable (append)"
    (_, ReadWriteMode) -> describe "read-writable"
  where
    policy NoBuffering = "none"
    policy LineBuffering = "line"
    policy (BlockBuffering size) = "block (" ++ maybe "2048" show size ++ ")"

-- Text

-- | Waits for so many milliseconds, or for ever if that is negative.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle !milliseconds = do
  needReadable "hWaitForInput" handle
  ahead <- readIORef (handleAhead handle)
  tell setOperand milliseconds
  answer <- maybe (ask fileWait (descriptor handle)) (const (return 1)) ahead
  if answer == 0
    then return False
    else True <$ (peekCode "hWaitForInput" handle >>= character "hWaitForInput" handle)

hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

hLookAhead :: Handle -> IO Char
hLookAhead handle = peekCode "hLookAhead" handle >>= character "hLookAhead" handle

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = writeText "hPutChar" handle [c]

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn handle text = hPutStr handle (text ++ "\n")

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

-- Encodings

latin1, char8, localeEncoding :: TextEncoding
latin1 = TextEncoding "ISO-8859-1" False
char8 = TextEncoding "char8" False
localeEncoding = utf8

setEncoding :: String -> Handle -> Maybe TextEncoding -> IO ()
setEncoding location handle encoding = do
  needUnclosed location handle
  when (descriptor handle > 2) (unpeek location handle)
  writeIORef (handleEncoding handle) encoding
  updateWriter handle

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle encoding = setEncoding "hSetEncoding" handle (Just encoding)

hGetEncoding :: Handle -> IO (Maybe TextEncoding)
hGetEncoding handle = readIORef (handleEncoding handle)

hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode handle binary =
  setEncoding "hSetBinaryMode" handle (if binary then Nothing else Just localeEncoding)
