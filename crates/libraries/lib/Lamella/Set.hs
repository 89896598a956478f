-- | A set is a map whose values are all @()@.
module Lamella.Set (Set (..), keysSet, restrictKeys, withoutKeys) where

import Data.Foldable (Foldable (..))
import Lamella.Balanced (Map (..), fromList, readsFromList, showsFromList)
import qualified Lamella.Map as Map

newtype Set a = Set (Map a ())

instance Eq a => Eq (Set a) where
  s == t = length s == length t && toList s == toList t

instance Ord a => Ord (Set a) where
  compare s t = compare (toList s) (toList t)

instance Show a => Show (Set a) where
  showsPrec precedence s = showsFromList precedence (toList s)

instance (Ord a, Read a) => Read (Set a) where
  readsPrec precedence = readsFromList (\xs -> Set (fromList [(x, ()) | x <- xs])) precedence

instance Ord a => Semigroup (Set a) where
  Set m <> Set n = Set (m <> n)

instance Ord a => Monoid (Set a) where
  mempty = Set Map.empty
  mconcat sets = foldl' (<>) mempty sets

instance Foldable Set where
  foldMap f (Set m) = Map.foldMapWithKey (\x _ -> f x) m
  foldr step end (Set m) = Map.foldrWithKey (\x _ rest -> step x rest) end m
  foldl step start (Set m) = Map.foldlWithKey (\rest x _ -> step rest x) start m
  foldr' step end (Set m) = Map.foldrWithKey' (\x _ rest -> step x rest) end m
  foldl' step start (Set m) = Map.foldlWithKey' (\rest x _ -> step rest x) start m
  toList (Set m) = Map.keys m
  length (Set m) = Map.size m
  null (Set m) = Map.null m
  sum s = foldl' (+) 0 s
  product s = foldl' (*) 1 s
  minimum (Set m) =
    maybe (error "Set.findMin: empty set has no minimal element") fst (Map.lookupMin m)
  maximum (Set m) =
    maybe (error "Set.findMax: empty set has no maximal element") fst (Map.lookupMax m)

keysSet :: Map k a -> Set k
keysSet m = Set (units m)
  where
    units Tip = Tip
    units (Bin n k _ l r) = Bin n k () (units l) (units r)

restrictKeys, withoutKeys :: Ord k => Map k a -> Set k -> Map k a
restrictKeys m (Set n) = Map.intersection m n
withoutKeys m (Set n) = Map.difference m n
