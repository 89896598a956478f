{-# LANGUAGE ViewPatterns #-}
n = let ((+ y) -> x, y) = (1, 2) in x
main = return ()
