{-# LANGUAGE UndecidableInstances #-}

-- | Steps that may stop without a result.
module Control.Monad.Trans.Maybe
  ( MaybeT (..), mapMaybeT, maybeToExceptT, exceptToMaybeT,
    liftCatch, liftListen, liftPass,
  )
where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except (ExceptT (..), runExceptT)
import Data.Maybe (fromMaybe)

newtype MaybeT m a = MaybeT {runMaybeT :: m (Maybe a)}

deriving instance Eq (m (Maybe a)) => Eq (MaybeT m a)

deriving instance Ord (m (Maybe a)) => Ord (MaybeT m a)

instance Show (m (Maybe a)) => Show (MaybeT m a) where
  showsPrec precedence (MaybeT m) =
    showParen (precedence > 10) (showString "MaybeT " . showsPrec 11 m)

instance Functor m => Functor (MaybeT m) where
  fmap f m = mapMaybeT (fmap (fmap f)) m

instance Foldable m => Foldable (MaybeT m) where
  foldMap f m = foldMap (foldMap f) (runMaybeT m)

instance Traversable m => Traversable (MaybeT m) where
  traverse f m = MaybeT <$> traverse (traverse f) (runMaybeT m)

instance Monad m => Applicative (MaybeT m) where
  pure x = MaybeT (return (Just x))
  (<*>) = ap
  m *> n = m >>= const n

instance Monad m => Monad (MaybeT m) where
  m >>= f = MaybeT (runMaybeT m >>= maybe (return Nothing) (runMaybeT . f))

instance Monad m => MonadFail (MaybeT m) where
  fail _ = empty

instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  m <|> n = MaybeT (runMaybeT m >>= maybe (runMaybeT n) (return . Just))

instance Monad m => MonadPlus (MaybeT m)

instance MonadFix m => MonadFix (MaybeT m) where
  mfix f = MaybeT (mfix (runMaybeT . f . fromMaybe (error "mfix (MaybeT): the action has failed")))

instance MonadTrans MaybeT where
  lift m = MaybeT (fmap Just m)

instance MonadIO m => MonadIO (MaybeT m) where
  liftIO m = lift (liftIO m)

mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f m = MaybeT (f (runMaybeT m))

maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT e m = ExceptT (maybe (Left e) Right <$> runMaybeT m)

exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT m = MaybeT (either (const Nothing) Just <$> runExceptT m)

liftCatch ::
  (m (Maybe a) -> (e -> m (Maybe a)) -> m (Maybe a)) ->
  MaybeT m a -> (e -> MaybeT m a) -> MaybeT m a
liftCatch catch m handler = MaybeT (catch (runMaybeT m) (runMaybeT . handler))

liftListen :: Monad m => (m (Maybe a) -> m (Maybe a, w)) -> MaybeT m a -> MaybeT m (a, w)
liftListen listen = mapMaybeT (listen >=> \(outcome, w) -> return (fmap (\x -> (x, w)) outcome))

liftPass ::
  Monad m => (m (Maybe a, w -> w) -> m (Maybe a)) -> MaybeT m (a, w -> w) -> MaybeT m a
liftPass pass = mapMaybeT (\m -> pass (m >>= \outcome -> return (split outcome)))
  where
    split Nothing = (Nothing, id)
    split (Just (x, f)) = (Just x, f)
