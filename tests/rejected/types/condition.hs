main = if length "abc" then print 1 else print 2
