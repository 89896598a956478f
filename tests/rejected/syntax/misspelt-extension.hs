{-# LANGUAGE BangPattern #-}
main = print 1
