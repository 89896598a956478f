{-# LANGUAGE KindSignatures #-}
import Control.DeepSeq
import Control.Exception
import Data.Fixed (mod')
import Data.Kind (Type)
import Data.Proxy
import Data.Void
import System.CPUTime
import System.IO.Unsafe

newtype Of (f :: Type -> Type) = Of (f Void)

main :: IO ()
main = do
  start <- getCPUTime
  outcome <- try (mask_ (evaluate (force ('a', [Just (1 `div` 0 :: Int)]))))
  print (outcome :: Either ArithException (Char, [Maybe Int]), (-5.5) `mod'` 2)
  print (case Of [] of Of none -> vacuous none :: String, minBound `asProxyTypeOf` (Proxy :: Proxy Bool))
  end <- getCPUTime
  print (unsafePerformIO (return (end >= start)))
