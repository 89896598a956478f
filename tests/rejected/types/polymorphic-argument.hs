{-# LANGUAGE RankNTypes #-}
identities :: [forall a. a -> a]
identities = [id]

main = return ()
