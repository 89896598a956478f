{-# LANGUAGE UndecidableInstances #-}

-- | Steps that may stop with an error, which is a value.
module Control.Monad.Trans.Except
  ( Except, except, runExcept, mapExcept, withExcept,
    ExceptT (..), runExceptT, mapExceptT, withExceptT,
    throwE, catchE, liftListen, liftPass,
  )
where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Either (fromRight)
import Data.Functor.Identity

newtype ExceptT e m a = ExceptT (m (Either e a))

type Except e = ExceptT e Identity

deriving instance Eq (m (Either e a)) => Eq (ExceptT e m a)

deriving instance Ord (m (Either e a)) => Ord (ExceptT e m a)

instance Show (m (Either e a)) => Show (ExceptT e m a) where
  showsPrec precedence (ExceptT m) =
    showParen (precedence > 10) (showString "ExceptT " . showsPrec 11 m)

instance Functor m => Functor (ExceptT e m) where
  fmap f m = mapExceptT (fmap (fmap f)) m

instance Foldable m => Foldable (ExceptT e m) where
  foldMap f m = foldMap (foldMap f) (runExceptT m)

instance Traversable m => Traversable (ExceptT e m) where
  traverse f m = ExceptT <$> traverse (traverse f) (runExceptT m)

instance Monad m => Applicative (ExceptT e m) where
  pure x = except (Right x)
  (<*>) = ap
  m *> n = m >>= const n

instance Monad m => Monad (ExceptT e m) where
  m >>= f = ExceptT (runExceptT m >>= either (return . Left) (runExceptT . f))

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = ExceptT (fail message)

-- | If both sides fail, their errors are joined.
instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  m <|> n = catchE m (\e -> withExceptT (mappend e) n)

instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)

instance MonadFix m => MonadFix (ExceptT e m) where
  mfix f =
    ExceptT (mfix (runExceptT . f . fromRight (error "mfix (ExceptT): the action has failed")))

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (fmap Right m)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO m = lift (liftIO m)

except :: Monad m => Either e a -> ExceptT e m a
except outcome = ExceptT (return outcome)

runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

mapExcept :: (Either e a -> Either e' b) -> Except e a -> Except e' b
mapExcept f m = mapExceptT (fmap f) m

withExcept :: (e -> e') -> Except e a -> Except e' a
withExcept f m = withExceptT f m

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m

mapExceptT :: (m (Either e a) -> n (Either e' b)) -> ExceptT e m a -> ExceptT e' n b
mapExceptT f m = ExceptT (f (runExceptT m))

withExceptT :: Functor m => (e -> e') -> ExceptT e m a -> ExceptT e' m a
withExceptT f m = mapExceptT (fmap (either (Left . f) Right)) m

throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

catchE :: Monad m => ExceptT e m a -> (e -> ExceptT e' m a) -> ExceptT e' m a
catchE m handler = ExceptT (runExceptT m >>= either (runExceptT . handler) (return . Right))

liftListen ::
  Monad m => (m (Either e a) -> m (Either e a, w)) -> ExceptT e m a -> ExceptT e m (a, w)
liftListen listen = mapExceptT (listen >=> \(outcome, w) -> return (fmap (\x -> (x, w)) outcome))

liftPass ::
  Monad m => (m (Either e a, w -> w) -> m (Either e a)) -> ExceptT e m (a, w -> w) -> ExceptT e m a
liftPass pass = mapExceptT (\m -> pass (m >>= \outcome -> return (split outcome)))
  where
    split (Left e) = (Left e, id)
    split (Right (x, f)) = (Right x, f)
