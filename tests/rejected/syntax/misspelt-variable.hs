main = print (lenght "abc")
