{-# LANGUAGE ExistentialQuantification, PatternSynonyms, RankNTypes #-}

-- | Throwing values of any type, and catching them by their type.
--
-- There is no Typeable: a type is known by a number that its instance of 'Exception' draws. What
-- the libraries throw is a 'Raw.Exception', which is translated here in both directions.
module Control.Exception
  ( SomeException (..), Exception (toException, fromException, displayException),
    IOException, ErrorCall (ErrorCall, ErrorCallWithLocation), ArithException (..),
    ArrayException (..), AssertionFailed (..), PatternMatchFail (..), AsyncException (..),
    throw, throwIO, ioError, assert, evaluate, mapException,
    catch, catches, Handler (..), catchJust, handle, handleJust, try, tryJust,
    bracket, bracket_, bracketOnError, finally, onException,
    mask, mask_, uninterruptibleMask, uninterruptibleMask_,
  )
where

import Data.IORef
import Lamella.Host (catchException, finally, raiseIO, unsafePerformIO)
import Lamella.IOError (ioException)
import Lamella.Types (IO (..), Result (..), raise, unsafeCoerce)
import qualified Lamella.Types as Raw
import System.Exit (ExitCode (..))

data SomeException = forall e. Exception e => SomeException e

instance Show SomeException where
  showsPrec precedence (SomeException e) = showsPrec precedence e

newtype Key e = Key Int

keysDrawn :: IORef Int
keysDrawn = unsafePerformIO (newIORef 0)

class Show e => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String

  -- An instance without a context evaluates this once, as a top-level thunk.
  key :: Key e
  toRaw :: e -> Raw.Exception

  toException e = SomeException e
  fromException (SomeException e) = cast key key e
  displayException e = show e
  key = unsafePerformIO (atomicModifyIORef' keysDrawn (\n -> (n + 1, Key n)))
  toRaw e = Raw.Exception (Raw.Thrown (unsafeCoerce (SomeException e))) (show e)

-- | The value passes through a reference, or the optimiser would trust its new type too early.
cast :: Key a -> Key b -> a -> Maybe b
cast (Key from) (Key to) x
  | from == to = unsafePerformIO (newIORef (Just (unsafeCoerce x)) >>= readIORef)
  | otherwise = Nothing

fromRaw :: Raw.Exception -> SomeException
fromRaw (Raw.Exception cause message) = case cause of
  Raw.ErrorCall text stack -> SomeException (ErrorCallWithLocation text stack)
  Raw.MatchFailure -> SomeException (PatternMatchFail message)
  Raw.Arithmetic
    | message == show DivideByZero -> SomeException DivideByZero
    | message == show RatioZeroDenominator -> SomeException RatioZeroDenominator
    | otherwise -> SomeException Overflow
  Raw.Exit 0 -> SomeException ExitSuccess
  Raw.Exit status -> SomeException (ExitFailure status)
  Raw.InputOutput failure -> SomeException (unsafeCoerce failure :: IOError)
  Raw.Thrown e -> unsafeCoerce e

instance Exception SomeException where
  toException e = e
  fromException = Just
  displayException (SomeException e) = displayException e

type IOException = IOError

instance Exception IOError where
  toRaw = ioException

instance Exception ExitCode where
  toRaw code = Raw.Exception (Raw.Exit status) (show code)
    where
      status = case code of
        ExitSuccess -> 0
        ExitFailure n -> n

data ErrorCall = ErrorCallWithLocation String String deriving (Eq, Ord)

pattern ErrorCall :: String -> ErrorCall
pattern ErrorCall message <- ErrorCallWithLocation message _ where
  ErrorCall message = ErrorCallWithLocation message ""

instance Show ErrorCall where
  showsPrec _ (ErrorCallWithLocation message stack) =
    showString message . showString (if null stack then "" else '\n' : stack)

instance Exception ErrorCall

newtype PatternMatchFail = PatternMatchFail String

instance Show PatternMatchFail where
  showsPrec _ (PatternMatchFail message) = showString message

instance Exception PatternMatchFail

newtype AssertionFailed = AssertionFailed String

instance Show AssertionFailed where
  showsPrec _ (AssertionFailed message) = showString message

instance Exception AssertionFailed

data ArithException
  = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)

instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show LossOfPrecision = "loss of precision"
  show DivideByZero = "divide by zero"
  show Denormal = "denormal"
  show RatioZeroDenominator = "Ratio has zero denominator"

instance Exception ArithException

data ArrayException = IndexOutOfBounds String | UndefinedElement String deriving (Eq, Ord)

instance Show ArrayException where
  show e = case e of
    IndexOutOfBounds place -> "array index out of range" ++ detail place
    UndefinedElement place -> "undefined array element" ++ detail place
    where
      detail place = if null place then "" else ": " ++ place

instance Exception ArrayException

-- | A program can throw these, but the machine never does.
data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt deriving (Eq, Ord)

instance Show AsyncException where
  show StackOverflow = "stack overflow"
  show HeapOverflow = "heap overflow"
  show ThreadKilled = "thread killed"
  show UserInterrupt = "user interrupt"

instance Exception AsyncException

-- Throwing

lower :: Exception e => e -> Raw.Exception
lower e = case toException e of SomeException inner -> toRaw inner

throw :: Exception e => e -> a
throw e = raise (lower e)

throwIO :: Exception e => e -> IO a
throwIO e = raiseIO (lower e)

assert :: Bool -> a -> a
assert holds x = if holds then x else throw (AssertionFailed "Assertion failed")

evaluate :: a -> IO a
evaluate x = IO (\_ -> x `seq` Result x)

mapException :: (Exception e, Exception e') => (e -> e') -> a -> a
mapException f x = unsafePerformIO (catch (evaluate x) (throwIO . f))

-- Catching

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select m handler = catchException m $ \raw ->
  maybe (raiseIO raw) handler (fromException (fromRaw raw) >>= select)

catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch m handler = catchJust Just m handler

data Handler a = forall e. Exception e => Handler (e -> IO a)

instance Functor Handler where
  fmap f (Handler handler) = Handler (fmap f . handler)

catches :: IO a -> [Handler a] -> IO a
catches m handlers = catchJust (\e -> foldr (offer e) Nothing handlers) m id
  where
    offer e (Handler handler) later = maybe later (Just . handler) (fromException e)

handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler m = catch m handler

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler m = catchJust select m handler

try :: Exception e => IO a -> IO (Either e a)
try m = tryJust Just m

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select m = catchJust select (Right <$> m) (return . Left)

-- Cleaning up

onException :: IO a -> IO b -> IO a
onException m cleanup = catchException m (\raw -> cleanup >> raiseIO raw)

bracket, bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \x -> use x `finally` release x
bracketOnError acquire release use = acquire >>= \x -> use x `onException` release x

bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ before after m = before >> (m `finally` after)

-- | No exception comes from outside an action, so there is nothing to hold back.
mask, uninterruptibleMask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask use = use id
uninterruptibleMask use = use id

mask_, uninterruptibleMask_ :: IO a -> IO a
mask_ m = m
uninterruptibleMask_ m = m
