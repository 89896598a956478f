{-# LANGUAGE NoImplicitPrelude #-}

-- | The Prelude's input and output.
module Lamella.IO (module Lamella.IO, putStr) where

import Lamella.Base
import Lamella.Handle
import Lamella.Host
import Lamella.IOError
import Lamella.Read
import Lamella.Show
import Lamella.Types

putChar :: Char -> IO ()
putChar c = putStr [c]

putStrLn :: String -> IO ()
putStrLn text = putStr text >> putChar '\n'

print :: Show a => a -> IO ()
print x = putStrLn (show x)

getChar :: IO Char
getChar = hGetChar stdin

getLine :: IO String
getLine = hGetLine stdin

getContents :: IO String
getContents = hGetContents stdin

interact :: (String -> String) -> IO ()
interact f = getContents >>= \input -> putStr (f input)

readFile :: FilePath -> IO String
readFile path = openFile path ReadMode >>= hGetContents

writeFile :: FilePath -> String -> IO ()
writeFile path text = writeAndClose path WriteMode text

appendFile :: FilePath -> String -> IO ()
appendFile path text = writeAndClose path AppendMode text

-- | The text reaches the action through a reference that is emptied at once, since the handler
-- that closes the file would otherwise keep all of it alive.
writeAndClose :: FilePath -> IOMode -> String -> IO ()
writeAndClose path mode text = do
  parcel <- newIORef text
  withFile path mode $ \handle -> do
    contents <- readIORef parcel
    writeIORef parcel []
    hPutStr handle contents

readIO :: Read a => String -> IO a
readIO text = readWhole (\reason -> fail ("Prelude.readIO: " ++ reason)) return text

readLn :: Read a => IO a
readLn = getLine >>= readIO
