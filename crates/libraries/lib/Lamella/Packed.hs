-- | Blocks of bits, and the types whose values can be packed in them.
module Lamella.Packed (Packed, Unboxed (..), newPacked, copyPacked, fillPacked) where

import Control.Monad (forM_, when)
import Data.Int
import Data.Word

data Packed e

-- | Of this many times 64 bits, all zero.
foreign import prim "newPacked" newWords :: Int -> IO (Packed e)

foreign import prim "copyPacked" copyPacked :: Packed e -> IO (Packed e)

-- These are for types that are integers at run time. Only the last load gives a sign.

foreign import prim "load8" load8 :: Packed e -> Int -> IO a

foreign import prim "load16" load16 :: Packed e -> Int -> IO a

foreign import prim "load32" load32 :: Packed e -> Int -> IO a

foreign import prim "load64" load64 :: Packed e -> Int -> IO a

foreign import prim "store8" store8 :: Packed e -> Int -> a -> IO ()

foreign import prim "store16" store16 :: Packed e -> Int -> a -> IO ()

foreign import prim "store32" store32 :: Packed e -> Int -> a -> IO ()

foreign import prim "store64" store64 :: Packed e -> Int -> a -> IO ()

foreign import prim "loadBit" loadBit :: Packed Bool -> Int -> IO Bool

foreign import prim "storeBit" storeBit :: Packed Bool -> Int -> Bool -> IO ()

foreign import prim "loadDouble" loadDouble :: Packed e -> Int -> IO e

foreign import prim "storeDouble" storeDouble :: Packed e -> Int -> e -> IO ()

class Unboxed e where
  -- | The argument is there for its type.
  elementBits :: Packed e -> Int

  load :: Packed e -> Int -> IO e
  store :: Packed e -> Int -> e -> IO ()

perWord :: Unboxed e => Packed e -> Int
perWord model = quot 64 (elementBits model)

newPacked :: Unboxed e => Int -> IO (Packed e)
newPacked size = sized undefined
  where
    sized :: Unboxed e => Packed e -> IO (Packed e)
    sized model = newWords (div (size - 1) (perWord model) + 1)

-- | Gives one value to all the elements of a new block. The first 64 bits are the others' pattern.
fillPacked :: Unboxed e => Packed e -> Int -> e -> IO ()
fillPacked block size x = when (size > 0) $ do
  let count = perWord block
  forM_ [0 .. count - 1] (\n -> store block n x)
  bits <- load64 block 0
  when (bits /= (0 :: Int)) (forM_ [1 .. quot (size - 1) count] (\n -> store64 block n bits))

signed :: Num e => IO Int -> IO e
signed bits = bits >>= \n -> return $! fromIntegral n

instance Unboxed Bool where
  elementBits _ = 1
  load = loadBit
  store = storeBit

instance Unboxed Double where
  elementBits _ = 64
  load = loadDouble
  store = storeDouble

-- | A Float is a Double at run time.
instance Unboxed Float where
  elementBits _ = 64
  load = loadDouble
  store = storeDouble

instance Unboxed Char where
  elementBits _ = 32
  load = load32
  store = store32

instance Unboxed Int where
  elementBits _ = 64
  load = load64
  store = store64

instance Unboxed Int8 where
  elementBits _ = 8
  load block n = signed (load8 block n)
  store = store8

instance Unboxed Int16 where
  elementBits _ = 16
  load block n = signed (load16 block n)
  store = store16

instance Unboxed Int32 where
  elementBits _ = 32
  load block n = signed (load32 block n)
  store = store32

instance Unboxed Int64 where
  elementBits _ = 64
  load = load64
  store = store64

instance Unboxed Word where
  elementBits _ = 64
  load = load64
  store = store64

instance Unboxed Word8 where
  elementBits _ = 8
  load = load8
  store = store8

instance Unboxed Word16 where
  elementBits _ = 16
  load = load16
  store = store16

instance Unboxed Word32 where
  elementBits _ = 32
  load = load32
  store = store32

instance Unboxed Word64 where
  elementBits _ = 64
  load = load64
  store = store64
