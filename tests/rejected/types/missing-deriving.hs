data Colour = Red | Green

main = print [Just Red]
