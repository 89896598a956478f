import Data.Ix

data Day = Mon | Tue | Wed | Thu | Fri deriving (Eq, Ord, Enum, Bounded, Ix, Show)
data Slot = Slot Day Bool deriving (Eq, Ord, Bounded, Ix, Show)
data Only = Only deriving (Eq, Ord, Enum, Bounded, Ix, Show)

main = do
  print ([Wed ..], [Fri, Wed ..], [Mon, Wed ..], [Tue .. Thu], [Thu .. Tue])
  print (succ Mon, pred Fri, fromEnum Thu, toEnum 1 :: Day)
  print (minBound :: Slot, maxBound :: Slot, [minBound .. maxBound :: Only])
  print (range (Tue, Thu), index (Tue, Fri) Thu, inRange (Tue, Thu) Fri)
  print (range (Slot Mon False, Slot Tue True), index (minBound, maxBound) (Slot Wed True))
  print (succ Fri)
