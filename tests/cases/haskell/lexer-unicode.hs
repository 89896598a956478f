data Größe = Klein | Ähnlich deriving Show

infixr 9 ∘
(f ∘ g) x = f (g x)
α₁ = 1
数 = 2

main = print ((succ ∘ negate) α₁, 数, length (show Ähnlich))
