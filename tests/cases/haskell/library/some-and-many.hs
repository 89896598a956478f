-- The default methods are lazy enough for a parser.
import Control.Applicative
import Data.Char

newtype Parser a = Parser {parse :: String -> Maybe (a, String)}

instance Functor Parser where
  fmap = liftA

instance Applicative Parser where
  pure x = Parser (\text -> Just (x, text))
  p <*> q = Parser (\text -> do (f, rest) <- parse p text; (x, end) <- parse q rest; Just (f x, end))

instance Alternative Parser where
  empty = Parser (const Nothing)
  p <|> q = Parser (\text -> parse p text <|> parse q text)

satisfy :: (Char -> Bool) -> Parser Char
satisfy holds = Parser (\text -> case text of c : rest | holds c -> Just (c, rest); _ -> Nothing)

main :: IO ()
main = print (parse (many (some (satisfy isDigit) <* many (satisfy isSpace))) "12 345  6x")
