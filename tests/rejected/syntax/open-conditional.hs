{-# LANGUAGE CPP #-}
#if 1
main = print 1
