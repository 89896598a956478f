data Metre
data Second
newtype Quantity unit = Quantity Double

class Unit u where symbol :: u -> String
instance Unit Metre where symbol _ = "m"
instance Unit Second where symbol _ = "s"

unitOf :: Quantity u -> u
unitOf _ = undefined

instance Unit u => Show (Quantity u) where
  show q@(Quantity x) = show x ++ symbol (unitOf q)

main = print (Quantity 3 :: Quantity Metre, [Quantity 1.5 :: Quantity Second])
