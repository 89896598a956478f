-- A restricted variable takes its type from a use anywhere in the module.
plus = (+)
limit = 9223372036854775807

wrapped :: Int
wrapped = plus limit 1

half = 1 / 3

main = do
  print wrapped
  print (half :: Float)
