-- A constraint may be on a variable that is applied.
twice :: (Functor f, Show (f Int)) => f Int -> String
twice = show . fmap (* 2)

same :: (Monad m, Eq (m a)) => a -> m a -> Bool
same x m = return x == m

main = print (twice [1, 2], twice (Just 4), same 'a' "a", same 1 Nothing)
