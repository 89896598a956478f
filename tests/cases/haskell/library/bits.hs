import Data.Bits

main :: IO ()
main = do
  print (12 .&. 10 :: Int, 12 .|. 10 :: Int, xor 12 10 :: Int, complement 5 :: Int)
  print (shiftL 1 63 :: Int, shiftL 1 64 :: Int, shiftR (-8) 1 :: Int, shiftR (-8) 99 :: Int, shift 8 (-2) :: Int)
  print (shiftL 1 70 :: Integer, (-1) .&. 2 ^ 65 :: Integer, testBit (-1 :: Integer) 200)
  print (popCount (-1 :: Int), popCount (2 ^ 130 - 1 :: Integer), popCount (-3 :: Integer))
  print (setBit 0 3 :: Int, clearBit 15 0 :: Int, complementBit 1 1 :: Int, xor True True)
