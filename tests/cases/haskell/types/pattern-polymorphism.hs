(first, second) = (\x _ -> x, \_ y -> y)

main = do
  print (first 'a' (), first True "b", second () 2)
  let [rev, same] = [reverse, id]
  print (rev "abc", rev [1, 2], same [()])
