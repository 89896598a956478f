f ~(a, b) = 0
g x ~[y] = x
h whole@(~(x : _)) = length whole

main = print (f undefined, g 1 [], h [], (\ ~(Just _) -> 2) Nothing, let ~(p, q) = (3, 4) in p + q)
