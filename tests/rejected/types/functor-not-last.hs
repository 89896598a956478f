data Result a = Result (Either a Int) deriving Functor
main = return ()
