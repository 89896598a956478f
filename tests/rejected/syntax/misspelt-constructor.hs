data Colour = Red | Green deriving Show
main = print Gren
