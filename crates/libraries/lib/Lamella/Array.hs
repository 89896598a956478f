{-# LANGUAGE BangPatterns #-}

-- | Immutable arrays, strict in their bounds and lazy in their elements.
module Lamella.Array where

import Control.Monad (when)
import Data.Foldable (Foldable (..))
import Data.Ix
import Lamella.Host (unsafePerformIO)
import Lamella.Ix (offset)
import Lamella.Read (readChoice, readField, readPure, readToken)

infixl 9 !, //

-- | The bounds, the number of elements, and the elements, which are never written again.
data Array i e = Array !i !i !Int !(Slots e)

data Slots e

foreign import prim "newSlots" newSlots :: Int -> e -> IO (Slots e)

foreign import prim "copySlots" copySlots :: Slots e -> IO (Slots e)

-- | Evaluates the element.
foreign import prim "readSlot" readSlot :: Slots e -> Int -> IO e

foreign import prim "writeSlot" writeSlot :: Slots e -> Int -> e -> IO ()

foreign import prim "indexSlots" indexSlots :: Slots e -> Int -> e

missing :: e
missing = error "(Array.!): undefined array element"

-- | An array whose slots start with one value, and are then filled in, given their number.
build :: Ix i => (i, i) -> e -> (Int -> Slots e -> IO ()) -> Array i e
build (low, high) initial fill = tabulate low high size initial (fill size)
  where
    size = checkedSize (low, high)

checkedSize :: Ix i => (i, i) -> Int
checkedSize limits = if size < 0 then error "Negative range size" else size
  where
    size = rangeSize limits

tabulate :: i -> i -> Int -> e -> (Slots e -> IO ()) -> Array i e
tabulate low high size initial fill = unsafePerformIO $ do
  slots <- newSlots size initial
  fill slots
  return $! Array low high size slots

assign :: Ix i => (i, i) -> [(i, e)] -> Int -> Slots e -> IO ()
assign limits pairs size slots = mapM_ (\(i, x) -> writeSlot slots (offset limits size i) x) pairs

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits pairs = build limits missing (assign limits pairs)

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits list = build limits missing (fillFrom list)

fillFrom :: [e] -> Int -> Slots e -> IO ()
fillFrom list size slots = fillWith (writeSlot slots) list size

-- | Stores up to so many elements, each at its position.
fillWith :: Monad m => (Int -> e -> m ()) -> [e] -> Int -> m ()
fillWith put list size = when (size > 0) (go 0 list)
  where
    go !_ [] = return ()
    go n (x : xs) = put n x >> when (n + 1 < size) (go (n + 1) xs)

-- | Evaluates each result, but not a starting value, which reading its slot would do: so a slot is
-- read only once it has been written.
combine :: Ix i => (e -> a -> e) -> (Int -> e) -> (i, i) -> [(i, a)] -> Int -> Slots e -> IO ()
combine step initial limits pairs size slots = do
  written <- newSlots size False
  let add (i, x) = do
        let !n = offset limits size i
        seen <- readSlot written n
        old <- if seen then readSlot slots n else initial n <$ writeSlot written n True
        writeSlot slots n $! step old x
  mapM_ add pairs

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray step initial limits pairs =
  build limits initial (combine step (const initial) limits pairs)

change :: Array i e -> (Int -> Slots e -> IO ()) -> Array i e
change (Array low high size slots) edit = unsafePerformIO $ do
  copy <- copySlots slots
  edit size copy
  return $! Array low high size copy

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
old // pairs = change old (assign (bounds old) pairs)

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum step old@(Array low high _ slots) pairs =
  change old (combine step (indexSlots slots) (low, high) pairs)

(!) :: Ix i => Array i e -> i -> e
(!) (Array low high size slots) i = indexSlots slots (offset (low, high) size i)

bounds :: Array i e -> (i, i)
bounds (Array low high _ _) = (low, high)

indices :: Ix i => Array i e -> [i]
indices a = range (bounds a)

elems :: Array i e -> [e]
elems a = foldr (:) [] a

assocs :: Ix i => Array i e -> [(i, e)]
assocs a@(Array _ _ _ slots) = go 0 (indices a)
  where
    go !_ [] = []
    go n (i : rest) = (i, indexSlots slots n) : go (n + 1) rest

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap limits f a = listArray limits [a ! f i | i <- range limits]

withElements :: Array i a -> [b] -> Array i b
withElements (Array low high size _) list = tabulate low high size missing (fillFrom list size)

instance Functor (Array i) where
  fmap f a = withElements a (map f (elems a))

instance Foldable (Array i) where
  foldr step end (Array _ _ size slots) = go 0
    where
      go n = if n >= size then end else step (indexSlots slots n) (go (n + 1))
  foldl step start a = foldl step start (elems a)
  foldl' step start (Array _ _ size slots) = go 0 start
    where
      go n !result = if n >= size then result else go (n + 1) (step result (indexSlots slots n))
  length (Array _ _ size _) = size
  sum a = foldl' (+) 0 a
  product a = foldl' (*) 1 a

instance Ix i => Traversable (Array i) where
  traverse f a = withElements a <$> traverse f (elems a)

instance (Ix i, Eq e) => Eq (Array i e) where
  a == b = if null a then null b else bounds a == bounds b && elems a == elems b

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec precedence a = showsArray precedence (bounds a) (assocs a)

showsArray :: (Show i, Show e) => Int -> (i, i) -> [(i, e)] -> ShowS
showsArray precedence limits pairs =
  showParen (precedence > 9) $
    showString "array " . showsPrec 11 limits . showChar ' ' . showsPrec 11 pairs

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec = readChoice [(10, readField 11 (readField 11 (readToken "array" (readPure array))))]
