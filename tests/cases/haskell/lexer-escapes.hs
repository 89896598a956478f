main = do
  print (map fromEnum "\a\b\f\n\r\t\v\\\"\'")
  print (map fromEnum "\NUL\SOH\SO\&H\ESC\SP\DEL\DC1")
  print (map fromEnum "\^@\^A\^Z\^[\^\\^]\^^\^_")
  print (map fromEnum "\65\x41\o101\1234\&5\1114111\xD800")
  print (map fromEnum ['\'', '"', '\"', '\\', ' ', '\SOH', '\0', 'é'])
  putStrLn "a gap\   \ and another\
           \ one\&"
