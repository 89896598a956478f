data Shape = Circle { radius :: Double } | Oblong { width, height :: Double }

main = print (width Oblong { radius = 1 })
