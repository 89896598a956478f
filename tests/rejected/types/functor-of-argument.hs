data Test a = Test (a -> Bool) deriving Functor
main = return ()
