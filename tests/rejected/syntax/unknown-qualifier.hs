main = print (Map.fromList [])
