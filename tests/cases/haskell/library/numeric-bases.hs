import Data.Char
import Numeric

main :: IO ()
main = do
  putStrLn (unwords [showHex (2 ^ 70 - 1 :: Integer) "", showOct (8 :: Int) "", showIntAtBase 2 intToDigit (10 :: Int) ""])
  print (readHex "fFg" :: [(Int, String)], readOct "78" :: [(Int, String)], readDec "-1" :: [(Int, String)])
  print (readSigned readDec "(-12) x" :: [(Int, String)], readFloat "1.25e1x" :: [(Rational, String)])
  print (readInt 2 (`elem` "01") digitToInt "1012" :: [(Int, String)], showSigned showInt 7 (-3 :: Int) "")
