-- Pragmas change nothing, but one that starts a statement counts for layout.
data Pair = Pair {-# UNPACK #-} !Int {-# UNPACK #-} !Int

{-# INLINE total #-}
total (Pair a b) = add a b
  where {-# INLINE add #-}
        add = (+)

{-# RULES "total" forall a. total (Pair a 0) = a #-}

main = do {-# SCC first #-} print (total (Pair 1 2))
          {-# SCC "second" #-} print 2
          if
          True then print 3 else print 4
