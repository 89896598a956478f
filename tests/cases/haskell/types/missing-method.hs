class Animal a where
  legs :: a -> Int
  sound :: a -> String

instance Animal () where
  legs _ = 4

-- The instance is usable until the missing method is called.
main = do
  print (legs ())
  putStrLn (sound ())
