{-# LANGUAGE FlexibleContexts #-}

-- Every element type keeps its extremes, and leaves its neighbours alone.
import Control.Exception
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed
import Data.Int
import Data.Word

edges :: (Bounded e, Show e, IArray UArray e, MArray IOUArray e IO) => e -> IO ()
edges filler = do
  a <- newArray (1, 11) filler
  writeArray a 2 minBound
  writeArray a 9 maxBound
  before <- frozen a
  writeArray a 3 maxBound
  print (elems (before // [(11, minBound)]), before ! 3)

frozen :: (IArray UArray e, MArray IOUArray e IO) => IOUArray Int e -> IO (UArray Int e)
frozen = freeze

main :: IO ()
main = do
  edges True
  edges 'λ'
  edges (-3 :: Int)
  edges (-3 :: Int8)
  edges (-3 :: Int16)
  edges (-3 :: Int32)
  edges (-3 :: Int64)
  edges (3 :: Word)
  edges (3 :: Word8)
  edges (3 :: Word16)
  edges (3 :: Word32)
  edges (3 :: Word64)
  print (listArray (0, 3) [-0.0, 1 / 0, 5e-324] :: UArray Int Double)
  print (amap (/ 3) (listArray ('a', 'b') [1, 2]) :: UArray Char Float)
  let bits = runSTUArray $ do
        a <- newArray (0 :: Int, 199) True
        mapM_ (\i -> writeArray a i False) [0, 63, 64, 127, 199]
        return a
  print [i | (i, False) <- assocs bits]
  print (accumArray (+) 10 ((0, 0), (1, 1)) [((1, 0), 2), ((1, 0), 3)] :: UArray (Int, Int) Int)
  print (listArray (1, 0) [] :: UArray Int Bool)
  let outside :: ErrorCall -> IO ()
      outside _ = putStrLn "outside"
  handle outside (print (bits ! 200))
  handle outside (print ((listArray (0, 1) [1, error "strict"] :: UArray Int Int) ! 0))
