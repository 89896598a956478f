data Value = Whole { amount :: Int } | Part { amount :: Double }

main = return ()
