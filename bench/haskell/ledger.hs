-- Text output: a line for each of many sales, with padded columns and shown numbers.
import Data.Char (toUpper)
import Numeric (showHex)
import System.Environment (getArgs)

data Region = North | East | South | West deriving (Enum, Show)

data Sale = Sale {number :: Int, region :: Region, item :: String, quantity :: Int, cents :: Int}

sale :: Int -> Sale
sale n = Sale n (toEnum (noise `mod` 4)) name (1 + noise `mod` 12) (99 + noise)
  where
    noise = (n `mod` 30011) * (n `mod` 9973 + 7) `mod` 50021
    name = concatMap (\k -> syllables !! (noise `div` k `mod` 6)) [5, 31, 191]
    syllables = ["ka", "lo", "mer", "ti", "sun", "be"]

padLeft :: Char -> Int -> String -> String
padLeft filler width text = replicate (width - length text) filler ++ text

padRight :: Int -> String -> String
padRight width text = take width (text ++ repeat ' ')

money :: Int -> String
money amount = show whole ++ "." ++ padLeft '0' 2 (show part)
  where
    (whole, part) = amount `divMod` 100

render :: Sale -> String
render s =
  unwords
    [ padLeft '0' 6 (map toUpper (showHex (number s) ""))
    , padRight 6 (show (region s))
    , padRight 10 (item s)
    , padLeft ' ' 3 (show (quantity s))
    , padLeft ' ' 8 (money (cents s))
    ]

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  mapM_ (putStrLn . render . sale) [1 .. size]
