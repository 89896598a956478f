-- | Reading that may fail.
module Text.Read (Read (..), ReadS, reads, read, readParen, lex, readMaybe, readEither) where

import Lamella.Read (readWhole)

readMaybe :: Read a => String -> Maybe a
readMaybe text = readWhole (const Nothing) Just text

readEither :: Read a => String -> Either String a
readEither text = readWhole (\reason -> Left ("Prelude.read: " ++ reason)) Right text
