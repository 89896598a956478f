-- No pragma, so GHC2021. The expected output is that of GHC with its extensions named.
import Data.List qualified as List

newtype Age = Age Int deriving (Show, Num)

data Box a = Box a deriving Functor

instance Show a => Show (Box a) where
  show :: Box a -> String
  show (Box x) = show same where same :: a; same = x

total :: forall a. Num a => [a] -> a
total = List.foldl' (\ !sum (x :: a) -> sum + x) 0

main :: IO ()
main = print (total [Age 1_000, 0b11], (,'a') <$> Box (read @Int "1"))
