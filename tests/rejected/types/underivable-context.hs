data Wrap f a = Wrap (f a) deriving Show

main = return ()
