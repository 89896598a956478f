table :: [(String, Maybe Int)]
table = []

main = print (lookup "a" table == Just (Just True) && null (table :: [(String, Maybe Bool)]))
