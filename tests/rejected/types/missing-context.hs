member :: a -> [a] -> Bool
member x = any (== x)

main = print (member 1 [])
