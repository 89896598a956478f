newtype Twice a = Twice [(a, a)] deriving (Functor, Applicative)
main = return ()
