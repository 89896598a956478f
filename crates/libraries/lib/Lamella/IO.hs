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
writeFile path text = withFile path WriteMode (`hPutStr` text)

appendFile :: FilePath -> String -> IO ()
appendFile path text = withFile path AppendMode (`hPutStr` text)

readIO :: Read a => String -> IO a
readIO text = readWhole (\reason -> fail ("Prelude.readIO: " ++ reason)) return text

readLn :: Read a => IO a
readLn = getLine >>= readIO
