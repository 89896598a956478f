f :: Integr -> Bool
f = even
main = print (f 1)
