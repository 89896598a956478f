data Box a b = Box { content :: a, label :: b, weight :: !Int } deriving Show
data Shape = Circle { size :: Double } | Oblong { size, other :: Double } | Dot deriving Show
newtype Wrap a = Wrap { unwrap :: a } deriving Show

main = do
  let box = Box { weight = 1, label = "l", content = 'c' }
  -- An update may change the type.
  print box { content = [True] }
  print box { label = (), content = 1.5 } { weight = 2 }
  print [shape { size = 9 } | shape <- [Circle 1, Oblong 2 3]]
  print (Wrap 'a') { unwrap = 1 }
  print (map size [Circle 1, Oblong 2 3])
  print (id Dot) { size = 1 }
