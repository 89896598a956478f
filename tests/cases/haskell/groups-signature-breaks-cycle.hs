-- `g` is generalised on its own, since its use of `f` goes through a signature.
f :: Eq a => a -> Bool
f x = x == x || g True || g "yes"
g y = y <= y || f True

main = print (f 'a', local 3)
  where
    local :: Int -> Int
    local 0 = 0
    local n = size "ab" + size [n]
    size xs = length xs + local 0
