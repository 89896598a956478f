mian = print 1
