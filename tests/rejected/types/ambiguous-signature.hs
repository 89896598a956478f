width :: Show a => Int
width = 80

main = print width
