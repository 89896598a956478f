-- What generated programs may use. A program gets a paragraph only if it mentions one of the names
-- on the paragraph's first line, since most of a test's time goes on compiling. A paragraph uses
-- only those before it.

-- attempt
import Control.Exception

-- forM_ foldM when replicateM_ zipWithM_
import Control.Monad

-- runST
import Control.Monad.ST

-- listArray accumArray runSTUArray
import Data.Array.Unboxed

-- runSTUArray
import Data.Array.ST

-- IOArray
import Data.Array.IO

-- xor shiftL
import Data.Bits

-- newIORef
import Data.IORef

-- foldl' sort unfoldr
import Data.List

-- newSTRef
import Data.STRef

-- attempt
-- Pure code with two errors may raise either, so all of those look the same. A signal is only ever
-- thrown by `throwIO`, whose place among the effects is fixed.
newtype Signal = Signal Int
instance Show Signal where
  show _ = "signal"
instance Exception Signal
attempt :: IO () -> IO ()
attempt action = action `catch` \e -> case fromException e of
  Just (Signal n) -> print n
  Nothing -> putStrLn "error"

-- hidden
-- Keeps a constant from the optimiser, which would otherwise work out most of a program.
hidden :: a -> a
hidden x = go [x, x]
  where
    go (_ : rest@(_ : _)) = go rest
    go rest = head rest

-- mix
mix :: Int -> Int -> Int
mix a b = 31 * a + b

-- digestInteger
digestInteger :: Integer -> Int
digestInteger n = fromInteger (n `rem` 1000000007)

-- digestDouble
digestDouble :: Double -> Int
digestDouble x
  | isNaN x = 7
  | x == 0 = if 1 / x < 0 then 1 else 0
  | otherwise = case decodeFloat x of (m, e) -> mix (fromInteger m) e

-- digestList
digestList :: (a -> Int) -> [a] -> Int
digestList digest = foldl (\total x -> mix total (digest x)) 1

-- digestPair
digestPair :: (a -> Int) -> (b -> Int) -> (a, b) -> Int
digestPair first second (a, b) = mix (first a) (second b)

-- Record
data Record a = Record {count :: !Int, weight :: !Double, item :: !a, spare :: Int}

-- digestRecord
digestRecord :: (a -> Int) -> Record a -> Int
digestRecord digest (Record n x a s) = n `mix` digestDouble x `mix` digest a `mix` s

-- Tree Tip Leaf Fork
data Tree a = Tip | Leaf a | Fork (Tree a) !Int (Tree a)

-- foldTree
foldTree :: b -> (a -> b) -> (b -> Int -> b -> b) -> Tree a -> b
foldTree tip leaf fork = go
  where
    go Tip = tip
    go (Leaf a) = leaf a
    go (Fork left n right) = fork (go left) n (go right)

-- digestTree
digestTree :: (a -> Int) -> Tree a -> Int
digestTree digest = foldTree 0 digest (\left n right -> left `mix` n `mix` right)

-- State runState
newtype State a = State {runState :: Int -> (a, Int)}
instance Functor State where
  fmap f m = State (\s -> let (a, t) = runState m s in (f a, t))
instance Applicative State where
  pure a = State ((,) a)
  m <*> n = m >>= (<$> n)
instance Monad State where
  m >>= k = State (\s -> case runState m s of (a, t) -> runState (k a) t)

-- Measured measure grow
class Measured a where
  measure :: a -> Int
  grow :: Int -> a -> a
  grow _ a = a
instance Measured Int where
  measure = abs
  grow = (+)
instance Measured Double where
  measure x = fromEnum (x > 1)
  grow n x = fromIntegral n * x
instance Measured Integer where
  measure = fromInteger
instance Measured a => Measured [a] where
  measure = sum . map measure
  grow n = map (grow n)
instance (Measured a, Measured b) => Measured (a, b) where
  measure (a, b) = measure a - measure b
  grow n ~(a, b) = (grow n a, grow (measure a) b)

-- nested
-- Its dictionary grows with each call, so it cannot be specialised away.
nested :: Measured a => Int -> a -> Int
nested 0 a = measure a
nested n a = nested (n - 1) (a, grow n [a])

-- horner
horner :: Num a => a -> [a] -> a
horner = foldl (\total x -> 3 * total + x)

-- repeatedly
repeatedly :: Monad m => Int -> (a -> m a) -> a -> m a
repeatedly n step a
  | n <= 0 = return a
  | otherwise = step a >>= repeatedly (n - 1) step
