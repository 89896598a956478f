sign n = if n > 0 then "positive" else False

main = print (sign 1)
