import Control.Monad.State
import Data.Functor.Const
import Data.Functor.Identity
import Data.Monoid
import Data.Ord
import qualified Data.Semigroup as S
import Data.Word

main :: IO ()
main = do
  print (Sum 2 >>= \x -> pure (x + 1 :: Int), sum (Product 3), First (Just 1) >> First (Just 'a'))
  print (foldMap (Alt . Just) "ab", foldMap (Ap . Just . Sum) [1, 2], traverse Just (Dual 'a'))
  print (1 + Down 2, minBound :: Down Bool, read "Down 1" :: Down Int, succ (S.Max 'a'))
  print (Identity 7 `div` 2, Const 1 + Const 2, byteSwap32 0x01020304, bitReverse8 3)
  print (take 3 (evalState (mfix (\xs -> gets (: xs))) 'a'), map (take 2) (mfix (\xs -> [0 : xs, 1 : xs])))
