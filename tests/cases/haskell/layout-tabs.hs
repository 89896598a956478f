-- A tab moves to the next multiple of eight columns, wherever it stands.
main = do
	putStrLn "a tab"
        putStrLn "eight spaces"
    	putStrLn "four spaces and a tab"
	let	x = 1
		y = 2
                z = 3
       	print (x + y + z + w)
  where	w = v
        v = 4
