import Data.Either
import Data.Maybe

main :: IO ()
main = do
  print (catMaybes [Just 1, Nothing], mapMaybe listToMaybe ["a", "", "bc"], fromMaybe 0 Nothing, maybeToList (Just 1))
  print (partitionEithers [Left 1, Right 'a', Left 2], fromLeft 0 (Right 'a'), compare (Left 9) (Right 'a'))
  print (Nothing < Just 0, isJust (Just undefined))
  putStrLn (fromJust Nothing)
