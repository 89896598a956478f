infixl 9 !
infixr 5 #

(!) :: [a] -> Int -> a
(x : _) ! 0 = x
(_ : xs) ! n = xs ! (n - 1)

a # b = a * 10 + b

data Strict = Strict !Int !(Maybe Int) | !Int :! !Int deriving Show

main = do
  print ("abc" ! 1, "abc"!2, map ("abc" !) [0], map (! 0) ["x"])
  print (1 # 2 # 3, (#) 4 5, (# 1) 2, (1 #) 2, 1#2)
  print [Strict 1 Nothing, 2 :! 3]
