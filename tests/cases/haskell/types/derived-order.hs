data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Show)
data Card = Joker | Card Int Suit | Blank | Pile [Card] deriving (Eq, Ord, Show)

main = do
  let cards = [Joker, Card 2 Spades, Card 3 Clubs, Card 3 Hearts, Blank, Pile [], Pile [Joker]]
  mapM_ (\a -> putStrLn [head (show (compare a b)) | b <- cards]) cards
  print (and [(a == b, a < b, a >= b) == (c == EQ, c == LT, c /= LT) | a <- cards, b <- cards, let c = compare a b])
  -- Fields are compared from the left, and no further than is needed.
  print (Card 1 undefined < Card 2 undefined, Card 1 undefined == Card 2 undefined)
  print (max Clubs Spades, min Blank Joker)
