data T a where
  A :: T Int
main = print 1
