-- | Mutable references in a state thread.
module Data.STRef (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef, modifySTRef') where

import Data.IORef
import Lamella.ST

newtype STRef s a = STRef (IORef a) deriving (Eq)

newSTRef :: a -> ST s (STRef s a)
newSTRef x = ST (STRef <$> newIORef x)

readSTRef :: STRef s a -> ST s a
readSTRef (STRef reference) = ST (readIORef reference)

writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef (STRef reference) x = ST (writeIORef reference x)

modifySTRef, modifySTRef' :: STRef s a -> (a -> a) -> ST s ()
modifySTRef (STRef reference) f = ST (modifyIORef reference f)
modifySTRef' (STRef reference) f = ST (modifyIORef' reference f)
