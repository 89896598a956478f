import System.IO

main :: IO ()
main = do
  writeFile "notes" "first λ\n"
  appendFile "notes" "second"
  readFile "notes" >>= print
  withFile "notes" ReadMode $ \handle -> do
    hFileSize handle >>= print
    mapM_ (\action -> action handle >>= print) [hGetLine, hGetLine]
    hIsEOF handle >>= print
  withBinaryFile "notes" ReadMode hGetLine >>= print
  withBinaryFile "bytes" WriteMode (`hPutStr` "\0\200\255")
  withBinaryFile "bytes" ReadMode hGetContents' >>= print
  writeFile "long" (concatMap show [1 .. 20000 :: Int] ++ replicate 5000 '→')
  readFile "long" >>= print . length
