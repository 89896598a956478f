-- The transformers alone and stacked, and what the lazy ones leave unevaluated.
import Control.Applicative
import Control.Monad
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except
import Control.Monad.Trans.Maybe
import Control.Monad.Trans.Reader
import Control.Monad.Trans.State
import qualified Control.Monad.Trans.State.Strict as Strict
import Control.Monad.Trans.Writer
import qualified Control.Monad.Trans.Writer.Strict as Strict

item :: StateT String [] Char
item = do
  c : rest <- get
  c <$ put rest

spend :: Int -> ReaderT Int (ExceptT String (Strict.StateT Int IO)) ()
spend n = do
  limit <- ask
  total <- lift (lift (Strict.modify' (+ n) >> Strict.get))
  liftIO (print total)
  when (total > limit) (lift (throwE "over"))

main :: IO ()
main = do
  print (take 3 (evalState (mapM (\x -> modify (+ x) >> gets (* 2)) [1 ..]) (0 :: Int)))
  print (take 4 (execWriter (forever (tell "ab"))))
  print (runStateT (many item) "ab", runState (withState succ get) 'a')
  Strict.runStateT (runExceptT (runReaderT (local (+ 1) (mapM_ spend [1 ..])) 5)) 0 >>= print
  print (Strict.runWriter (Strict.censor reverse (Strict.listen (Strict.tell "a" *> Strict.tell "b"))))
  print (runWriter (pass (listens length (tell "xy") >>= \x -> return (x, tail))))
  print (runExcept (throwE "a" <|> throwE "b" :: Except String ()))
  print (runExcept (catchE (throwE "abc") (return . length) :: Except () Int))
  runMaybeT (msum [lift (putStrLn "tried") >> mzero, return 'x', undefined]) >>= print
  runExceptT (maybeToExceptT "none" (guard False)) >>= print
  print (runReader (liftA2 (,) (asks length) (withReader reverse ask)) "abc")
