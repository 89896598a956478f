{-# LANGUAGE OverloadedStrings #-}
import Control.Applicative
import Control.Monad.Except
import Control.Monad.Trans.Maybe
import Control.Monad.Writer
import Data.Sequence (Seq)

main :: IO ()
main = do
  print (Just (writer (1, [2]) :: Writer [Int] Int), throwError 'e' :: Except Char ())
  print (MaybeT [Just 1], MaybeT [Just 1] > MaybeT [Nothing], tell [1] == (tell [1] :: Writer [Int] ()))
  print ("ab" :: Seq Char, fmap succ (1, 2, 3, 4))
  print (unwrapMonad ((+) <$> WrapMonad [1, 2] <*> WrapMonad [10, 20]))
