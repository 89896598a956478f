-- Stacks of transformers, with no pragma.
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.Reader
import Control.Monad.State
import qualified Control.Monad.State.Strict as Strict
import qualified Control.Monad.Writer.Strict as Strict
import Control.Monad.Trans.Maybe
import Control.Monad.Writer

data Term = Number Int | Name String | Let String Term Term | Divide Term Term | Try Term Term

type Eval = ReaderT [(String, Int)] (ExceptT String (WriterT [String] (StateT Int IO)))

eval :: Term -> Eval Int
eval term = tick >> case term of
  Number n -> return n
  Name x -> tell [x] >> asks (lookup x) >>= maybe (throwError ("unbound " ++ x)) return
  Let x a b -> eval a >>= \v -> local ((x, v) :) (censor reverse (eval b))
  Divide a b -> do
    (x, names) <- listen (eval a)
    y <- eval b
    when (y == 0) (liftIO (print names) >> throwError "zero")
    return (x `div` y)
  Try a b -> eval a `catchError` \problem -> tell [problem] >> eval b

tick :: (MonadState s m, Num s) => m ()
tick = modify (+ 1)

fresh prefix = do
  n <- get
  put (n + 1)
  return (prefix ++ show n)

main :: IO ()
main = do
  let run t = runStateT (runWriterT (runExceptT (runReaderT (eval t) []))) 0 >>= print
  run (Let "x" (Number 6) (Try (Divide (Name "x") (Number 0)) (Divide (Name "x") (Number 2))))
  run (Name "y")
  print (evalState (mapM fresh ["a", "b"]) 0)
  print (take 3 (evalState (mapM (\x -> state (\s -> (s, s + x))) [1 ..]) 0))
  print (Strict.execState (forM_ [1 .. 10] (\i -> modify' (+ i))) 0)
  print (Strict.runWriter (mapM_ (tell . Sum) [1, 2, 3]))
  print (runState (runMaybeT (put 'b' >> mzero >> put 'c')) 'a')
  print (runIdentity (runExceptT (liftEither (Left 'e') `catchError` (return . succ))))
  print (local (* 2) (asks (+ 1)) 5, runReader (reader length) "abc")
  (throwError (userError "io") >> return ()) `catchError` print
