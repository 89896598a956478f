xs :: [a]
(xs, n) = ("abc", 3)

main = print n
