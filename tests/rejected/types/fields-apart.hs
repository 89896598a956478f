data Shape = Circle { radius :: Double } | Oblong { width, height :: Double }

grow shape = shape { radius = 2, width = 2 }

main = return ()
