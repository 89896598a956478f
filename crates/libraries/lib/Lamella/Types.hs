{-# LANGUAGE NoImplicitPrelude #-}

-- | The types that the compiler knows, and failure. There are no classes yet, so no numeric
-- literals either.
module Lamella.Types where

infixl 7 :%
infixr 0 `seq`

data Bool = False | True

data Ordering = LT | EQ | GT

data Maybe a = Nothing | Just a

data Char

data Int

data Integer

data Double

data Float

type String = [Char]

-- | In lowest terms, with a positive denominator.
data Ratio a = !a :% !a

type Rational = Ratio Integer

-- | What an action is applied to in order to run it. It holds nothing.
data World

-- | An action has had its effects once this is evaluated. The field may still be unevaluated.
data Result a = Result a

newtype IO a = IO (World -> Result a)

-- | What is thrown: the part that handlers look at, and the message if none takes it. The thrower
-- gives the message, so a program reaches only the code to word what it can throw.
data Exception = Exception Cause String

data Cause
  = -- | The text that was given to @error@, and the call stack if there is one.
    ErrorCall String String
  | MatchFailure
  | Arithmetic
  | Exit Int
  | -- | Holds an @IOError@, which is defined far above this module.
    InputOutput Opaque
  | -- | Holds a @SomeException@ that the program has thrown.
    Thrown Opaque

data Opaque

foreign import prim "seq" seq :: a -> b -> b

foreign import prim "identity" unsafeCoerce :: a -> b

foreign import prim "raise" raise :: Exception -> a

-- | A string literal, from an integer that holds its bytes in UTF-8, and their number.
foreign import prim "unpackString" unpackString :: Integer -> Int -> String

otherwise :: Bool
otherwise = True

error :: String -> a
error message = raise (Exception (ErrorCall message []) message)

errorWithoutStackTrace :: String -> a
errorWithoutStackTrace message = error message

undefined :: a
undefined = error "Prelude.undefined"

-- | What the compiler puts for a program's own uses of 'error', with the line that locates each.
errorAt :: String -> String -> a
errorAt call message = raise (Exception (ErrorCall message stack) (append message ('\n' : stack)))
  where
    stack = append "CallStack (from HasCallStack):\n  " call
    append [] ys = ys
    append (x : xs) ys = x : append xs ys

undefinedAt :: String -> a
undefinedAt call = errorAt call "Prelude.undefined"

-- | What the compiler calls for a failed match, or a missing field or method.
matchFailure :: String -> a
matchFailure message = raise (Exception MatchFailure message)

divideByZero :: a
divideByZero = raise (Exception Arithmetic "divide by zero")

overflow :: a
overflow = raise (Exception Arithmetic "arithmetic overflow")

-- Conversions between types that have one representation.

foreign import prim "identity" ord :: Char -> Int

foreign import prim "identity" unsafeChr :: Int -> Char

foreign import prim "identity" intToInteger :: Int -> Integer

-- | For an integer that is known to fit. The optimiser takes an Int to fit in every branch, so this
-- must give a new one.
foreign import prim "wrapInt" unsafeToInt :: Integer -> Int

foreign import prim "identity" floatToDouble :: Float -> Double

-- | Rounds to single precision.
foreign import prim "roundToFloat" doubleToFloat :: Double -> Float
