import Data.Bits
import Data.Int
import Data.Word

main :: IO ()
main = do
  print (rotateL 0x81 1 :: Word8, rotateR 1 1 :: Int8, rotate 1 (-1) :: Word64, rotate 5 32 :: Word32)
  print (complement 0 :: Word16, shiftL 0xff 4 :: Word8, shiftR (-128) 7 :: Int8)
  print (countLeadingZeros (1 :: Word32), countTrailingZeros (0 :: Word8), finiteBitSize (0 :: Int16))
  print (toIntegralSized (200 :: Int) :: Maybe Int8, toIntegralSized (200 :: Int) :: Maybe Word8)
