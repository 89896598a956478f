import System.IO.Error

data Pair = Pair Int Int

-- Neither pattern can fail, so this needs no MonadFail.
total :: Monad m => m (Pair, Maybe Int) -> m Int
total m = do
  (Pair a b, ~(Just _)) <- m
  return (a + b)

main = do
  print (do { Just x <- [Just 1, Nothing, Just 3]; return x })
  print (do { [x] <- Just "ab"; return x })
  print (do { 1 <- Just 1; "a" <- Just "a"; return () })
  print (total (Right (Pair 1 2, Nothing)) :: Either () Int)
  print (do { let { x = 2 }; x + 1 })
  catchIOError (do { True <- return False; return () }) (print . isUserError)
