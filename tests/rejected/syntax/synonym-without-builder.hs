{-# LANGUAGE PatternSynonyms #-}
pattern First a <- (a, _)
pair = First 1
main = return ()
