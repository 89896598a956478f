-- Parser combinators: prints arithmetic expressions, parses them back, and evaluates them.
import Control.Applicative
import Control.Monad (ap)
import Data.Char (digitToInt, isDigit, isSpace)
import Data.List (foldl')
import System.Environment (getArgs)

newtype Parser a = Parser {parse :: String -> Maybe (a, String)}

instance Functor Parser where
  fmap f p = Parser $ \text -> do
    (x, rest) <- parse p text
    Just (f x, rest)

instance Applicative Parser where
  pure x = Parser (\text -> Just (x, text))
  (<*>) = ap

instance Monad Parser where
  return = pure
  p >>= k = Parser $ \text -> case parse p text of
    Nothing -> Nothing
    Just (x, rest) -> parse (k x) rest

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
symbol c = token (satisfy (== c))

chain :: Parser a -> Parser (a -> a -> a) -> Parser a
chain operand operator = operand >>= more
  where
    more left = (operator <*> pure left <*> operand >>= more) <|> return left

data Expression = Literal Int | Negate Expression | Binary Char Expression Expression

expression, term, factor :: Parser Expression
expression = chain term (Binary <$> (symbol '+' <|> symbol '-'))
term = chain factor (Binary <$> symbol '*')
factor =
  Literal . foldl' (\n d -> 10 * n + digitToInt d) 0 <$> token (some (satisfy isDigit))
    <|> Negate <$> (symbol '-' *> factor)
    <|> symbol '(' *> expression <* symbol ')'

value :: Expression -> Int
value (Literal n) = n
value (Negate e) = negate (value e)
value (Binary operator a b) = apply operator (value a) (value b) `mod` 10007
  where
    apply '+' = (+)
    apply '-' = (-)
    apply _ = (*)

source :: Int -> Int -> ShowS
source 0 seed = shows seed
source depth seed = case seed `mod` 5 of
  0 -> showString "-" . showParen True left
  1 -> showParen True (left . showString " + " . right)
  2 -> showParen True (left . showString " - " . right)
  3 -> left . showString " * " . right
  _ -> left . showString "+" . right
  where
    left = source (depth - 1) ((seed * 421 + 17) `mod` 9973)
    right = source (depth - 1) ((seed * 733 + 5) `mod` 9973)

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let result seed = case parse expression (source 9 seed "") of
        Just (e, "") -> value e
        _ -> error "no parse"
  print (sum (map result [1 .. size]))
