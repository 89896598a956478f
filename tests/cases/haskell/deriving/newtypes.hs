{-# LANGUAGE DerivingStrategies, GeneralizedNewtypeDeriving, StandaloneDeriving #-}
import Control.Monad.Reader
import Control.Monad.State

newtype Metres = Metres Int deriving (Eq, Ord, Show, Enum, Num, Real, Integral)

newtype Name = Name String deriving newtype (Show, Semigroup) deriving stock Eq

newtype Counter m a = Counter {count :: StateT Int m a}
  deriving (Functor, Applicative, Monad, MonadState Int, MonadReader r, MonadIO)

newtype Wrap f a = Wrap (f a)

deriving instance Show (f a) => Show (Wrap f a)

deriving instance Functor f => Functor (Wrap f)

tick :: Counter (ReaderT Int IO) ()
tick = ask >>= modify . (+) >> get >>= liftIO . print

main :: IO ()
main = do
  print (7 `div` 2 + 1 :: Metres, [Metres 1 .. 3], Name "a" <> Name "b", succ <$> Wrap "ab")
  runReaderT (evalStateT (count (tick >> tick)) 1) 10
