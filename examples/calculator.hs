-- A calculator of exact fractions: parser combinators, and a line of output for each line of input.

import Control.Applicative (Alternative (..))
import Control.Monad (ap, liftM, (>=>))
import Data.Char (isDigit, isSpace)
import Data.Ratio (denominator, numerator)

newtype Parser a = Parser {parse :: String -> Maybe (a, String)}

instance Functor Parser where
  fmap = liftM

instance Applicative Parser where
  pure x = Parser (\text -> Just (x, text))
  (<*>) = ap

instance Monad Parser where
  p >>= f = Parser (parse p >=> \(x, rest) -> parse (f x) rest)

instance Alternative Parser where
  empty = Parser (const Nothing)
  p <|> q = Parser (\text -> parse p text <|> parse q text)

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted = Parser next
  where
    next (c : rest) | wanted c = Just (c, rest)
    next _ = Nothing

token :: Parser a -> Parser a
token p = p <* many (satisfy isSpace)

symbol :: Char -> Parser Char
symbol = token . satisfy . (==)

data Expression = Number Rational | Binary Char Expression Expression

-- | Operands with operators between them, grouped to the left.
chain :: String -> Parser Expression -> Parser Expression
chain operators operand = operand >>= more
  where
    more left = (extend left >>= more) <|> pure left
    extend left = Binary <$> token (satisfy (`elem` operators)) <*> pure left <*> operand

expression :: Parser Expression
expression = chain "+-" (chain "*/" atom)
  where
    atom =
      Number . fromInteger . read <$> token (some (satisfy isDigit))
        <|> symbol '(' *> expression <* symbol ')'
        <|> Binary '-' (Number 0) <$> (symbol '-' *> atom)

evaluate :: Expression -> Either String Rational
evaluate (Number x) = Right x
evaluate (Binary operator left right) = do
  x <- evaluate left
  y <- evaluate right
  case operator of
    '+' -> Right (x + y)
    '-' -> Right (x - y)
    '*' -> Right (x * y)
    _ | y == 0 -> Left "division by zero"
    _ -> Right (x / y)

answer :: String -> String
answer line = case parse expression (dropWhile isSpace line) of
  Just (tree, "") -> either id display (evaluate tree)
  Just (_, rest) -> "unexpected " ++ show rest
  Nothing -> "not an expression"
  where
    display x
      | denominator x == 1 = show (numerator x)
      | otherwise = show (numerator x) ++ "/" ++ show (denominator x)

main :: IO ()
main = interact (unlines . map answer . lines)
