data Shape = Circle
main = case Circle of Shape -> print 1
