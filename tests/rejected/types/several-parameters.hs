class Convert a b where convert :: a -> b
main = return ()
