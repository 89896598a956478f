{-# LANGUAGE BangPatterns #-}

-- | Immutable arrays, strict in their bounds and lazy in their elements.
module Lamella.Array where

import Data.Foldable (Foldable (..))
import Data.Ix
import Lamella.Host (unsafePerformIO)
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
build (low, high) initial fill
  | size < 0 = error "Negative range size"
  | otherwise = tabulate low high size initial (fill size)
  where
    size = rangeSize (low, high)

tabulate :: i -> i -> Int -> e -> (Slots e -> IO ()) -> Array i e
tabulate low high size initial fill = unsafePerformIO $ do
  slots <- newSlots size initial
  fill slots
  return $! Array low high size slots

-- | An instance of Ix is not trusted to stay within its own size.
offset :: Ix i => (i, i) -> Int -> i -> Int
offset limits size i = if n >= 0 && n < size then n else badOffset n size
  where
    n = index limits i

badOffset :: Int -> Int -> a
badOffset n size =
  error ("Error in array index; " ++ show n ++ " not in range [0.." ++ shows size ")")

assign :: Ix i => (i, i) -> [(i, e)] -> Int -> Slots e -> IO ()
assign limits pairs size slots = mapM_ (\(i, x) -> writeSlot slots (offset limits size i) x) pairs

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits pairs = build limits missing (assign limits pairs)

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits list = build limits missing (fillFrom list)

fillFrom :: [e] -> Int -> Slots e -> IO ()
fillFrom list size slots = go 0 list
  where
    go n _ | n >= size = return ()
    go _ [] = return ()
    go n (x : xs) = writeSlot slots n x >> go (n + 1) xs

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
assocs a = zip (indices a) (elems a)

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
  showsPrec precedence a =
    showParen (precedence > 9) $
      showString "array " . showsPrec 11 (bounds a) . showChar ' ' . showsPrec 11 (assocs a)

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec = readChoice [(10, readField 11 (readField 11 (readToken "array" (readPure array))))]
