foreign import stg "seq" coerce :: a -> b
main = print 1
