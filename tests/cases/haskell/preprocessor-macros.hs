{-# OPTIONS_GHC -Wall -cpp -w #-}
#include "modules/limits.h"
#define SQUARE(x) ((x) * (x))
#define SWAP(a, b) (b, a)
#define INSTANCE(T, text) instance Named T where { \
  name _ = text }

class Named a where name :: a -> String
INSTANCE(Bool, "a truth, (or not")
INSTANCE(Char, "a letter")

main = do
  print (SQUARE(LIMIT + 1), SQUARE(SQUARE(2)), SWAP((1, 2), 3))
  putStrLn "LIMIT stays in a string"
  mapM_ putStrLn [name True, name (toEnum 97 :: Char)]
