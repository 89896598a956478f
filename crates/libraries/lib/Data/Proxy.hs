-- | A value that is there for its type.
module Data.Proxy (Proxy (..), asProxyTypeOf) where

data Proxy a = Proxy deriving (Eq, Ord, Show, Read, Enum, Bounded, Functor, Foldable, Traversable)

instance Semigroup (Proxy a) where
  _ <> _ = Proxy

instance Monoid (Proxy a) where
  mempty = Proxy

instance Applicative Proxy where
  pure _ = Proxy
  _ <*> _ = Proxy

instance Monad Proxy where
  _ >>= _ = Proxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf x _ = x
