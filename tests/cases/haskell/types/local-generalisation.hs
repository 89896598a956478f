scale factor xs = (map times xs, twice "ab", twice [factor], shown 1.5, shown 'c')
  where
    times x = x * factor
    twice ys = ys ++ ys
    shown y = show y ++ show factor

main = print (scale 3 [1, 2])
