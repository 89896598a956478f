data Colour = Red
deriving Show
main = return ()
