data Size = Small | Large deriving Ord

main = print (Small < Large)
