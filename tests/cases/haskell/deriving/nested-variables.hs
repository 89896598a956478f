-- A derived context may apply one parameter to another.
newtype Both f g a = Both (f (g a)) deriving (Eq, Show)

main :: IO ()
main = print (Both [Just 1], Both (Just "a") == Both Nothing)
