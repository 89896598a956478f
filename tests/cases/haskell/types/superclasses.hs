class Show a => Named a where
  name :: a -> String
  name x = "the " ++ show x

class Named a => Left a where left :: a -> Int
class Named a => Right a where right :: a -> Int
class (Left a, Right a, Ord a) => Both a

instance Named Bool
instance Left Bool where left = fromEnum
instance Right Bool where right = (10 *) . left
instance Both Bool

report :: Both a => a -> a -> String
report x y = unwords [name x, show y, show (left x + right x), show (x == y), show (x > y)]

main = putStrLn (report True False)
