-- Flags, widths, precisions and sizes, and an argument of the program's own type.
import Data.Int
import System.IO
import Text.Printf

data Point = Point Int Int

instance PrintfArg Point where
  formatArg (Point x y) field = formatString (show (x, y)) (vFmt 's' field)

main :: IO ()
main = do
  printf "%d|%5d|%-5d|%05d|%+d|% d|%.3d|%%\n" (1 :: Int) (2 :: Int) (3 :: Int) (-4 :: Int) (5 :: Int) (6 :: Int) (7 :: Integer)
  printf "%x|%#X|%#o|%b|%u|%hhx\n" (-1 :: Int16) (255 :: Int) (8 :: Int) (5 :: Int) (-1 :: Int8) (-2 :: Int)
  printf "%c|%3c|%d|%s|%-4s|%.2s|%v\n" 'a' (98 :: Int) 'c' "text" "ab" "xyz" (Point 1 2)
  printf "%f|%.2f|%08.3f|%e|%.1E|%g\n" (1.5 :: Double) (2.675 :: Double) (-3.25 :: Float) (1234.5 :: Double) (0.05 :: Double) (0.5 :: Double)
  () <- hPrintf stdout "%*d|%*d|%.*f\n" (3 :: Int) (1 :: Int) (-3 :: Int) (2 :: Int) (1 :: Int) (pi :: Double)
  mapM_ (printf "%s;") ["a", "b"]
  putStrLn (take 5 (printf "%s" (cycle "ab")))
