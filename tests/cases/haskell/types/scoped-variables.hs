{-# LANGUAGE ScopedTypeVariables #-}
class Describe a where
  describe :: a -> String
  describe x = let y :: a; y = x in y `seq` "something"

instance Describe Char

instance (Bounded a, Show a) => Describe (Maybe a) where
  describe _ = "up to " ++ show (maxBound :: a)

roundTrip :: forall a. (Read a, Show a) => a -> String -> String
roundTrip _ text = show value
  where
    value :: a
    value = read text

main = do
  putStrLn (describe 'c' ++ ", " ++ describe (Just False))
  putStrLn (roundTrip (0 :: Double) "12")
  (n :: Int) <- return (2 ^ 63)
  print n
  print ((\(xs :: [b]) -> (head xs :: b)) "pq")
