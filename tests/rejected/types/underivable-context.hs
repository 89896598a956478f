data Wrap f = Wrap (f Int) deriving Show

main = return ()
