data T = T
instance Show T where shwo _ = "T"
main = print T
