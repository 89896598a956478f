{-# LANGUAGE ScopedTypeVariables, TypeApplications #-}
import Data.Word

pair :: forall b a. (Read a, Bounded b) => String -> (a, b)
pair text = (read @a text, maxBound @b)

main :: IO ()
main = do
  print (pair @Word8 @Double "1", fromIntegral @_ @Word8 (257 :: Int), Left @_ @() 'a')
  print (read @(Maybe _) "Just 1" == Just (1 :: Int), pure @[] 'x', map (read @Int) ["1"])
  print $ sum @Maybe @Float $ Just 1
