newtype Name = Name String deriving Num
main = return ()
