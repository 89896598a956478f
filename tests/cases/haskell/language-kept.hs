-- Haskell 2010 that GHC2021 would read otherwise. The expected output is that of GHC for the same
-- text with a space after each `!`.
import Data.Array

data Box a = Box a

instance Show a => Show (Box a) where
  show (Box x) = twice x ++ twice True where twice :: Show a => a -> String; twice y = show (y, y)

main :: IO ()
main = print (Box 'a', 1 + table !1 * 2, id grid !0 !succ 0, map (!0) [table])
  where
    table = listArray (0, 1) [10, 20] :: Array Int Int
    grid = listArray (0, 0) [table] :: Array Int (Array Int Int)
