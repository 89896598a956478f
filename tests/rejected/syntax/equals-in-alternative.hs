main = case 1 of
  0 = print 0
