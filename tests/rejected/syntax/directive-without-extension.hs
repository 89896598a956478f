#ifdef DEBUG
#endif
main = print 1
