-- A column counts characters, not bytes.
main = print (f "λλλ")
f "λλλ" = a + b where a = 1
                      b = 2
