main :: Monad m => m Int
main = return 3
