-- The list has no signature, so it is one list of one type. Were it a function of a dictionary,
-- each use would compute it anew, and the hundredth element would never come.
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

main = print (fibs !! 100)
