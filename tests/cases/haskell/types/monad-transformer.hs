newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

instance Monad m => Functor (StateT s m) where
  fmap f m = m >>= return . f

instance Monad m => Applicative (StateT s m) where
  pure a = StateT (\s -> return (a, s))
  f <*> x = f >>= \g -> fmap g x

instance Monad m => Monad (StateT s m) where
  m >>= k = StateT $ \s -> do
    (a, s') <- runStateT m s
    runStateT (k a) s'

class Trans t where
  lift :: Monad m => m a -> t m a

instance Trans (StateT s) where
  lift m = StateT (\s -> m >>= \a -> return (a, s))

tick :: (Monad m, Num s) => StateT s m s
tick = StateT (\n -> return (n, n + 1))

main = do
  result <- flip runStateT 0.5 . flip runStateT 10 $ do
    a <- tick
    b <- lift tick
    lift (lift (print (a, b)))
    tick
  print result
