{-# LANGUAGE Haskell2010 #-}
main = print (read @Int "1")
