data Colour = red | green
main = print 1
