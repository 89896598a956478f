module Measure (Measure (..), Leaf (..), Settings (depth), settings, limit) where

data Leaf = Leaf
data Settings = Settings { depth :: Int, hidden :: String } deriving Show

class Measure a where
  measure, double :: a -> Int
  double x = 2 * measure x

instance Measure Leaf where measure _ = 1
instance Measure a => Measure [a] where measure = sum . map measure

settings = Settings 1 "not exported"

-- Defaulted here, whatever another module does with it.
limit = 2 ^ 64
