data Tree = Leaf Int | Tree :< Tree | Tree :> Tree | Tree `Both` Tree

-- A fixity holds throughout its scope, before the declaration too.
example = Leaf 1 :< Leaf 2 :< Leaf 3 `Both` Leaf 4 :> Leaf 5 :> Leaf 6

infixl 6 :<
infixr 6 :>
infix 4 `Both`

draw (Leaf n) = show n
draw (a :< b) = "(" ++ draw a ++ " < " ++ draw b ++ ")"
draw (a :> b) = "(" ++ draw a ++ " > " ++ draw b ++ ")"
draw (a `Both` b) = "(" ++ draw a ++ " & " ++ draw b ++ ")"

a `minus` b = a - b

main = putStrLn (draw example) >> print (10 `minus` 3 `minus` 2 * 2)
