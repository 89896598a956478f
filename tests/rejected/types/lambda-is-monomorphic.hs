both f = (f 'a', f True)

main = print (both id)
