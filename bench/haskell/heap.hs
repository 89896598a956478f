-- A large live heap: a tree of accounts, about 200 MB of them at the full size, that is kept
-- while parts of it are replaced.
import Data.List (foldl')
import System.Environment (getArgs)

data Account = Account {balance :: !Int, history :: [Int]}

data Tree = Tip | Branch !Tree !Int !Account !Tree

build :: Int -> Int -> Tree
build low high
  | low > high = Tip
  | otherwise = Branch (build low (middle - 1)) middle opened (build (middle + 1) high)
  where
    middle = (low + high) `div` 2
    opened = pay (middle `mod` 1000) (Account 0 [])

pay :: Int -> Account -> Account
pay amount account = Account (balance account + amount) (amount : history account)

adjust :: (Account -> Account) -> Int -> Tree -> Tree
adjust _ _ Tip = Tip
adjust f key (Branch left k account right) = case compare key k of
  LT -> Branch (adjust f key left) k account right
  EQ -> Branch left k (f account) right
  GT -> Branch left k account (adjust f key right)

accounts :: Tree -> [Account]
accounts tree = go tree []
  where
    go Tip rest = rest
    go (Branch left _ account right) rest = go left (account : go right rest)

audit :: Tree -> Int
audit = foldl' (\total a -> (7 * total + balance a + sum (history a)) `mod` 1000003) 0 . accounts

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let before = build 0 (size - 1)
      keys = take (size `div` 10) (iterate (\k -> (k + 7919) `mod` size) 0)
      after = foldl' (\tree key -> adjust (pay (key `mod` 500)) key tree) before keys
  print (audit before)
  print (audit after)
