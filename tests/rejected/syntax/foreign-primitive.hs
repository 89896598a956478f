foreign import prim "seq" coerce :: a -> b
main = print 1
