{-# LANGUAGE BangPatterns, TemplateHaskell #-}
main = print 1
