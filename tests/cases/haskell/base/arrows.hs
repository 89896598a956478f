-- Arrows and bifunctors, which are lazy in their pairs.
import Control.Arrow
import qualified Data.Bifunctor as B
import Data.String

main :: IO ()
main = do
  print ((length &&& reverse >>> succ *** take 1) "abc", second not (first succ ('a', True)))
  print (map (left succ >>> show ||| id) [Left 'a', Right "b"], leftApp not (Left True :: Either Bool ()))
  print (fst (first (const 'x') undefined), fst (B.first (const 'y') undefined))
  print (take 3 (loop (\(x, xs) -> (xs, x : xs)) 'z'))
  print (runKleisli (Kleisli id &&& (arr head <+> Kleisli tail) >>^ uncurry max) "bac")
  print (B.bimap succ not <$> [Left 'a', Right True], B.second succ ('a', 'b', 'c'))
  putStrLn (fromString "text")
