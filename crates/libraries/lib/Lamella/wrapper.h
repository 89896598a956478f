-- The monad of WRAPPER, a newtype with a constructor of that name around its parameter.

instance Applicative WRAPPER where
  pure = WRAPPER
  WRAPPER f <*> WRAPPER x = WRAPPER (f x)

instance Monad WRAPPER where
  WRAPPER x >>= f = f x
