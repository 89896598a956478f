-- Lists that are not empty, and the semigroups that fold them.
import Data.List.NonEmpty (NonEmpty (..), (<|))
import qualified Data.List.NonEmpty as N
import Data.Semigroup

main :: IO ()
main = do
  let xs = 3 <| 1 :| [-2, 3] :: NonEmpty Int
  print (Just xs, N.sort xs, N.nub xs, N.last xs, xs N.!! 2, sum xs, N.scanl1 (+) xs)
  print (N.group "aab", N.groupAllWith odd [1 .. 5 :: Int], N.tails "ab", N.nonEmpty "")
  print (xs >>= \x -> x :| [0], traverse (\x -> [x, 0]) (N.fromList [1, 2 :: Int]))
  print (N.take 3 (N.cycle xs), N.head (N.map (const 'x') undefined), read "1 :| [2]" `asTypeOf` xs)
  print (sconcat (fmap (\x -> (Min x, Max x, First x, Last x)) xs), mempty :: Max Bool)
  print (maximum [Arg 1 'a', Arg (1 :: Int) 'b'], Min (Arg () 'a') <> Min (Arg () 'b'))
  print (stimes 3 "ab", stimes 0 (Just "a", Sum 2), stimes (10 ^ 15) (Sum 2), stimes 5 ('a' :| ""))
  print (mtimesDefault 0 "a", appEndo (stimes 10 (Endo (* 2))) 1, take 3 (cycle1 "ab"))
