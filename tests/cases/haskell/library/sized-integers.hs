import Data.Int
import Data.Word

main :: IO ()
main = do
  print (127 + 1 :: Int8, 200 * 200 :: Int16, fromIntegral (2 ^ 31 :: Int) :: Int32, maxBound + 1 :: Int64)
  print (0 - 1 :: Word8, 256 * 256 :: Word16, negate 1 :: Word32, maxBound * maxBound :: Word64, -1 :: Word)
  print ([253 ..] :: [Word8], divMod (-7) (2 :: Int8), abs (minBound :: Int8), read "300" :: Word8)
  print (toEnum 256 :: Word8)
