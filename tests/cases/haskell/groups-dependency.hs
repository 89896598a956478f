-- `identity` is generalised before its users are checked, wherever it stands.
main = print (pair, isEven 10, local)
  where
    local = (twice succ 1, twice not True)
    twice f = f . f

pair = (identity 1, identity "one")
isEven n = n == 0 || isOdd (identity n - 1)
isOdd n = identity (n /= 0) && isEven (n - 1)
identity x = x
