{-# LANGUAGE FunctionalDependencies #-}

-- | Strings, and types that can be made from one.
module Data.String (String, IsString (..), lines, words, unlines, unwords) where

import Data.Functor.Const
import Data.Functor.Identity

class IsString a where
  fromString :: String -> a

-- | Char alone, in a form that an instance can ask for. The dependency makes any list of unknown
-- elements a string.
class Character c | -> c where
  fromCharacters :: String -> [c]

instance Character Char where
  fromCharacters text = text

instance Character c => IsString [c] where
  fromString = fromCharacters

instance IsString a => IsString (Identity a) where
  fromString text = Identity (fromString text)

instance IsString a => IsString (Const a b) where
  fromString text = Const (fromString text)
