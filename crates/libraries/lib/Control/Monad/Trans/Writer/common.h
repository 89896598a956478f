-- All of the lazy and of the strict module but their names. LAZY is a tilde or nothing.
  ( Writer, writer, runWriter, execWriter, mapWriter,
    WriterT (..), execWriterT, mapWriterT,
    tell, listen, listens, pass, censor, liftCatch,
  )
where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype WriterT w m a = WriterT {runWriterT :: m (a, w)}

type Writer w = WriterT w Identity

deriving instance Eq (m (a, w)) => Eq (WriterT w m a)

deriving instance Ord (m (a, w)) => Ord (WriterT w m a)

instance Show (m (a, w)) => Show (WriterT w m a) where
  showsPrec precedence (WriterT m) =
    showParen (precedence > 10) (showString "WriterT " . showsPrec 11 m)

instance Functor m => Functor (WriterT w m) where
  fmap f m = mapWriterT (fmap (\ LAZY(x, w) -> (f x, w))) m

instance Foldable m => Foldable (WriterT w m) where
  foldMap f m = foldMap (f . fst) (runWriterT m)

instance Traversable m => Traversable (WriterT w m) where
  traverse f m = WriterT <$> traverse (\(x, w) -> fmap (\y -> (y, w)) (f x)) (runWriterT m)

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x = WriterT (pure (x, mempty))
  m <*> n =
    WriterT (liftA2 (\ LAZY(f, v) LAZY(x, w) -> (f x, mappend v w)) (runWriterT m) (runWriterT n))

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= f = WriterT $ do
    LAZY(x, v) <- runWriterT m
    LAZY(y, w) <- runWriterT (f x)
    return (y, mappend v w)

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail message = WriterT (fail message)

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  m <|> n = WriterT (runWriterT m <|> runWriterT n)

instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m) where
  mzero = WriterT mzero
  mplus m n = WriterT (runWriterT m `mplus` runWriterT n)

instance (Monoid w, MonadFix m) => MonadFix (WriterT w m) where
  mfix f = WriterT (mfix (\ ~(x, _) -> runWriterT (f x)))

instance Monoid w => MonadTrans (WriterT w) where
  lift m = WriterT (m >>= \x -> return (x, mempty))

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO m = lift (liftIO m)

writer :: Monad m => (a, w) -> WriterT w m a
writer pair = WriterT (return pair)

runWriter :: Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)

execWriter :: Writer w a -> w
execWriter m = case runWriter m of (_, w) -> w

mapWriter :: ((a, v) -> (b, w)) -> Writer v a -> Writer w b
mapWriter f m = mapWriterT (fmap f) m

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = runWriterT m >>= \ LAZY(_, w) -> return w

mapWriterT :: (m (a, v) -> n (b, w)) -> WriterT v m a -> WriterT w n b
mapWriterT f m = WriterT (f (runWriterT m))

tell :: Monad m => w -> WriterT w m ()
tell w = writer ((), w)

listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen m = listens id m

listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f m = WriterT (runWriterT m >>= \ LAZY(x, w) -> return ((x, f w), w))

pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass m = WriterT (runWriterT m >>= \ LAZY((x, f), w) -> return (x, f w))

censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor f m = WriterT (runWriterT m >>= \ LAZY(x, w) -> return (x, f w))

-- | The output of the failed action is lost.
liftCatch ::
  (m (a, w) -> (e -> m (a, w)) -> m (a, w)) ->
  WriterT w m a -> (e -> WriterT w m a) -> WriterT w m a
liftCatch catch m handler = WriterT (catch (runWriterT m) (runWriterT . handler))
