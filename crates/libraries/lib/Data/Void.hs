-- | The type with no values.
module Data.Void (Void, absurd, vacuous) where

data Void deriving (Eq, Ord, Show, Read)

instance Semigroup Void where
  x <> _ = x

absurd :: Void -> a
absurd x = case x of {}

vacuous :: Functor f => f Void -> f a
vacuous = fmap absurd
