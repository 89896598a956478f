-- Class-heavy monadic code: an interpreter that is written against classes of effects, and run
-- in a stack of monad transformers.
import Control.Applicative (Applicative (..))
import Control.Monad (ap, when)
import System.Environment (getArgs)

type Store = [(String, Int)]

class Monad m => MonadStore m where
  getStore :: m Store
  putStore :: Store -> m ()

class Monad m => MonadAbort m where
  abort :: String -> m a

newtype Identity a = Identity {runIdentity :: a}

instance Functor Identity where
  fmap f = Identity . f . runIdentity

instance Applicative Identity where
  pure = Identity
  (<*>) = ap

instance Monad Identity where
  return = Identity
  m >>= k = k (runIdentity m)

newtype StoreT m a = StoreT {runStoreT :: Store -> m (a, Store)}

instance Monad m => Functor (StoreT m) where
  fmap = ap . return

instance Monad m => Applicative (StoreT m) where
  pure x = StoreT (\s -> return (x, s))
  (<*>) = ap

instance Monad m => Monad (StoreT m) where
  return = pure
  m >>= k = StoreT $ \s -> do
    (x, s') <- runStoreT m s
    runStoreT (k x) s'

instance Monad m => MonadStore (StoreT m) where
  getStore = StoreT (\s -> return (s, s))
  putStore s = StoreT (\_ -> s `seq` return ((), s))

newtype AbortT m a = AbortT {runAbortT :: m (Either String a)}

lift :: Monad m => m a -> AbortT m a
lift m = AbortT (m >>= runAbortT . return)

instance Monad m => Functor (AbortT m) where
  fmap = ap . return

instance Monad m => Applicative (AbortT m) where
  pure = AbortT . return . Right
  (<*>) = ap

instance Monad m => Monad (AbortT m) where
  return = pure
  m >>= k = AbortT (runAbortT m >>= either (return . Left) (runAbortT . k))

instance Monad m => MonadAbort (AbortT m) where
  abort = AbortT . return . Left

instance MonadStore m => MonadStore (AbortT m) where
  getStore = lift getStore
  putStore = lift . putStore

data Operator = Add | Multiply | Divide | Remainder | Less

data Expression = Number Int | Variable String | Binary Operator Expression Expression

data Statement
  = String := Expression
  | If Expression Statement Statement
  | While Expression [Statement]

evaluate :: (MonadStore m, MonadAbort m) => Expression -> m Int
evaluate (Number n) = return n
evaluate (Variable name) = getStore >>= maybe (abort ("unbound: " ++ name)) return . lookup name
evaluate (Binary operator left right) = do
  a <- evaluate left
  b <- evaluate right
  let dividing f = if b == 0 then abort "division by zero" else return (f a b)
  case operator of
    Add -> return (a + b)
    Multiply -> return (a * b)
    Divide -> dividing div
    Remainder -> dividing mod
    Less -> return (fromEnum (a < b))

execute :: (MonadStore m, MonadAbort m) => Statement -> m ()
execute (name := expression) = do
  value <- evaluate expression
  store <- getStore
  value `seq` putStore (assign name value store)
execute (If condition yes no) = do
  value <- evaluate condition
  execute (if value /= 0 then yes else no)
execute loop@(While condition body) = do
  value <- evaluate condition
  when (value /= 0) (mapM_ execute body >> execute loop)

assign :: String -> Int -> Store -> Store
assign name value [] = [(name, value)]
assign name value (entry : rest)
  | fst entry == name = (name, value) : rest
  | otherwise = (entry :) $! assign name value rest

-- Counts the steps of Collatz's sequences.
program :: Int -> [Statement]
program size =
  [ "n" := Number 0
  , "steps" := Number 0
  , "i" := Number 0
  , While
      (Binary Less (Variable "i") (Number size))
      [ "n" := Binary Add (Binary Remainder (Variable "i") (Number 1000)) (Number 1)
      , While (Binary Less (Number 1) n) [step, increment "steps"]
      , increment "i"
      ]
  ]
  where
    n = Variable "n"
    increment name = name := Binary Add (Variable name) (Number 1)
    step =
      If
        (Binary Remainder n (Number 2))
        ("n" := Binary Add (Binary Multiply n (Number 3)) (Number 1))
        ("n" := Binary Divide n (Number 2))

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  print (runIdentity (runStoreT (runAbortT (mapM_ execute (program size))) []))
