{-# LANGUAGE BangPatterns, OverloadedLists #-}
main = print 1
