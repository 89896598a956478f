class Collect r where collect :: [String] -> r

newtype Done = Done String

instance Collect Done where collect = Done . unwords . reverse
instance (Show a, Collect r) => Collect (a -> r) where
  collect seen x = collect (show x : seen)

main = let Done text = collect [] 'a' True [()] (Just "b") in putStrLn text
