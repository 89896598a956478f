A comment that touches the program.
> main = print 1
