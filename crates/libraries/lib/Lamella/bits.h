-- The bits of an integer type of a fixed size. The module that includes this defines SIZED, its
-- number of BITS, whether it is SIGNED, its value that is all ONES, and its SHIFT_RIGHT.

instance Bits SIZED where
  (.&.) = bitwise andInteger
  (.|.) = bitwise orInteger
  xor = bitwise xorInteger
  complement x = ONES - x
  shiftL = sizedShiftL
  shiftR = SHIFT_RIGHT
  rotate = sizedRotate
  bit = bitDefault
  testBit = testBitDefault
  popCount = sizedPopCount
  bitSizeMaybe _ = Just BITS
  isSigned _ = SIGNED

instance FiniteBits SIZED where
  finiteBitSize _ = BITS
  countLeadingZeros = sizedLeadingZeros
