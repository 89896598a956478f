class Shape a where
  area, perimeter :: a -> Double
  ratio :: a -> Double
  ratio s = area s / perimeter s
  yes, no :: a -> Bool
  yes = not . no
  no = not . yes

newtype Square = Square Double

instance Shape Square where
  area (Square s) = s * s
  perimeter (Square s) = 4 * s
  yes _ = True

instance Shape a => Shape [a] where
  area = sum . map area
  perimeter = sum . map perimeter
  no = null

main = print (ratio (Square 2), ratio [[Square 2, Square 6]], no (Square 1), yes [Square 1])
