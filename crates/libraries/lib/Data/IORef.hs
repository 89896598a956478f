{-# LANGUAGE BangPatterns #-}

-- | Mutable references.
module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef',
    atomicModifyIORef, atomicModifyIORef', atomicWriteIORef,
  )
where

import Lamella.Host (IORef, newIORef, readIORef, unsafePerformIO, writeIORef)
import Lamella.Types (unsafeCoerce)

-- | Two references are one if writing to the first shows in the second.
instance Eq (IORef a) where
  x == y = unsafePerformIO $ do
    savedX <- readIORef x
    savedY <- readIORef y
    writeIORef y (unsafeCoerce False)
    writeIORef x (unsafeCoerce True)
    same <- readIORef y
    writeIORef x savedX
    writeIORef y savedY
    return (unsafeCoerce same)

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef reference f = readIORef reference >>= \x -> writeIORef reference (f x)
modifyIORef' reference f = readIORef reference >>= \x -> writeIORef reference $! f x

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef reference f = do
  pair <- f <$> readIORef reference
  writeIORef reference (fst pair)
  case pair of (_, result) -> return result
atomicModifyIORef' reference f = do
  (!new, !result) <- f <$> readIORef reference
  writeIORef reference new
  return result

atomicWriteIORef :: IORef a -> a -> IO ()
atomicWriteIORef reference x = writeIORef reference x
