newtype New = New Int
data Old = Old Int
data Strict = Strict !Int Int

main = do
  putStrLn (case undefined of New _ -> "a newtype is not matched")
  putStrLn (Old undefined `seq` "a constructor is a value")
  putStrLn (Strict undefined `seq` "so is one that lacks an argument")
  putStrLn (Strict 1 undefined `seq` "only the strict field is evaluated")
  print [n | New n <- map New [1, 2]]
  putStrLn (New undefined `seq` "unreachable")
