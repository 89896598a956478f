low :: Num a => a
(low, high) = (0, 1)

main = print low
