pair :: (,) Int ((,,) () Char ([] Bool))
pair = (,) 1 ((,,) () 'c' ((:) True []))

apply :: () => (->) a b -> (((a)) -> b)
apply f = f

both :: (Eq a) => Show a => a -> String
both x = show (x == x, x)

data Infix a = a `Pair` a | Maybe a :+ [a] | (:-) a a | (a, a) :* (a -> a)

main = print pair >> putStrLn (apply both 1) >> print (case Just 1 :+ [2] of _ :+ xs -> xs)
