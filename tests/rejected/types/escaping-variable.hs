outer x = let inner :: a -> a
              inner _ = x
          in inner x

main = print (outer 1)
