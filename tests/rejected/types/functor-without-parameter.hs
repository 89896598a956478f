data Colour = Red deriving Functor
main = return ()
