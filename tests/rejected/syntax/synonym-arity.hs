{-# LANGUAGE PatternSynonyms #-}
pattern Pair a b = (a, b)
first (Pair a) = a
main = return ()
