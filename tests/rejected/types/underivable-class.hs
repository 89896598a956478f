data Two = Two Int Int deriving Num
main = return ()
