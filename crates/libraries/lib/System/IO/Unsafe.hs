-- | Actions that run when their results are needed.
module System.IO.Unsafe (unsafePerformIO, unsafeDupablePerformIO, unsafeInterleaveIO) where

import Lamella.Host (unsafeInterleaveIO, unsafePerformIO)

unsafeDupablePerformIO :: IO a -> a
unsafeDupablePerformIO m = unsafePerformIO m
