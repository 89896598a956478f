{-# LANGUAGE RecordWildCards #-}
same r = r {..}
main = return ()
