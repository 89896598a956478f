-- Floating point in records: bodies that move under each other's gravity.
import Data.List (foldl', tails)
import System.Environment (getArgs)

data Vector = Vector !Double !Double !Double

data Body = Body {mass :: !Double, position :: !Vector, velocity :: !Vector}

plus, minus :: Vector -> Vector -> Vector
plus (Vector a b c) (Vector x y z) = Vector (a + x) (b + y) (c + z)
minus u v = u `plus` scale (-1) v

scale :: Double -> Vector -> Vector
scale k (Vector x y z) = Vector (k * x) (k * y) (k * z)

squared :: Vector -> Double
squared (Vector x y z) = x * x + y * y + z * z

-- The distance is softened, so that a body does not pull itself.
distance :: Body -> Body -> Double
distance a b = sqrt (squared (position a `minus` position b) + 0.0001)

step :: Double -> [Body] -> [Body]
step dt bodies = foldr seq moved moved
  where
    moved = map move bodies
    move body = body {position = position body `plus` scale dt v, velocity = v}
      where
        v = foldl' plus (velocity body) (map (pull body) bodies)
    pull body other = scale (dt * mass other / (d * d * d)) (position other `minus` position body)
      where
        d = distance body other

energy :: [Body] -> Double
energy bodies =
  sum [mass b * squared (velocity b) / 2 | b <- bodies]
    - sum [mass a * mass b / distance a b | a : others <- tails bodies, b <- others]

system :: [Body]
system = Body 1 (Vector 0 0 0) (Vector 0 0 0) : map planet [1 .. 7]
  where
    planet r = Body (0.00001 * r) (Vector r 0 (r / 50)) (Vector 0 (1 / sqrt r) 0)

simulate :: Int -> [Body] -> [Body]
simulate 0 bodies = bodies
simulate n bodies = simulate (n - 1) $! step 0.001 bodies

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let final = simulate size system
  mapM_ (\x -> print (round (x * 1000000) :: Integer)) (1000 * energy final : map (squared . position) final)
