newtype Fix f = In (f (Fix f))

same :: m a -> m a
same = id

main = same (In Nothing) `seq` return ()
