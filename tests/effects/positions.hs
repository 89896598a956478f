import System.IO

main :: IO ()
main = withFile "data" ReadWriteMode $ \handle -> do
  hPutStr handle "0123λ6789"
  hSeek handle AbsoluteSeek 4
  hLookAhead handle >>= print
  hTell handle >>= print
  mark <- hGetPosn handle
  hGetChar handle >>= print
  hPutChar handle 'x'
  hSeek handle RelativeSeek 1
  hGetChar handle >>= print
  hSeek handle SeekFromEnd (-1)
  hGetLine handle >>= print
  hSetFileSize handle 8
  hSetPosn mark
  hGetLine handle >>= print
  mapM (\holds -> holds handle) [hIsOpen, hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice] >>= print
  hShow handle >>= putStrLn
