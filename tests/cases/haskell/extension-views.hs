{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
import Data.Sequence (Seq (..), fromList)

pattern Point :: Int -> Int -> (Int, Int)
pattern Point x y = (x, y)

pattern Even <- (even -> True)

pattern Next n <- (pred -> n) where Next n = succ n

rotate :: Seq a -> Seq a
rotate (x :<| y :<| (rest :|> z)) = z :<| (rest :|> x :|> y)
rotate other = other

earlier :: (Int -> a, ()) -> Int -> a
earlier ~(f, _) (f -> x) = x

(reverse -> first : _, succ -> second) = ("ab", 1)

main :: IO ()
main = do
  print (rotate (fromList "abcd"), rotate (fromList "a"), earlier (show, ()) 1, first, second)
  print ([Point y (Next x) | Point x@Even (Next y) <- [(1, 2), (2, 5)]], n)
  where
    (length -> n) = "abc"
