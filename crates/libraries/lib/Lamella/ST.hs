{-# LANGUAGE RankNTypes #-}

-- | State threads. A thread is an IO action whose type lets it touch only its own references.
module Lamella.ST where

import Lamella.Host (newIORef, readIORef, unsafeInterleaveIO, unsafePerformIO, writeIORef)

newtype ST s a = ST (IO a)

data RealWorld

unsafeSTToIO :: ST s a -> IO a
unsafeSTToIO (ST m) = m

unsafeIOToST :: IO a -> ST s a
unsafeIOToST m = ST m

unsafeInterleaveST :: ST s a -> ST s a
unsafeInterleaveST (ST m) = ST (unsafeInterleaveIO m)

stToIO :: ST RealWorld a -> IO a
stToIO (ST m) = m

runST :: (forall s. ST s a) -> a
runST m = unsafePerformIO (unsafeSTToIO m)

-- | Gives an action its own result, which it must not evaluate before it has finished.
fixST :: (a -> ST s a) -> ST s a
fixST f = ST $ do
  knot <- newIORef (error "<<loop>>")
  result <- unsafeInterleaveIO (readIORef knot) >>= unsafeSTToIO . f
  result <$ writeIORef knot result

instance Functor (ST s) where
  fmap f (ST m) = ST (fmap f m)
  x <$ ST m = ST (x <$ m)

instance Applicative (ST s) where
  pure x = ST (pure x)
  ST m <*> ST n = ST (m <*> n)
  ST m *> ST n = ST (m *> n)
  ST m <* ST n = ST (m <* n)

instance Monad (ST s) where
  ST m >>= f = ST (m >>= \x -> unsafeSTToIO (f x))
  (>>) = (*>)
  return = pure

instance MonadFail (ST s) where
  fail message = error message

instance Semigroup a => Semigroup (ST s a) where
  ST m <> ST n = ST (m <> n)

instance Monoid a => Monoid (ST s a) where
  mempty = pure mempty

instance Show (ST s a) where
  showsPrec _ _ = showString "<<ST action>>"
