-- | Ways to cut a list into pieces. All are lazy in the list.
module Data.List.Split
  ( splitOn, splitOneOf, splitWhen, endBy, endByOneOf, wordsBy, linesBy, chunksOf, splitPlaces,
    splitPlacesBlanks, chop, divvy, Splitter, defaultSplitter, split, oneOf, onSublist, whenElt,
    dropDelims, keepDelimsL, keepDelimsR, condense, dropInitBlank, dropFinalBlank, dropInnerBlanks,
    dropBlanks, startsWith, startsWithOneOf, endsWith, endsWithOneOf, sepBy, sepByOneOf,
    unintercalate, splitEvery, chunk,
  )
where

-- | What a delimiter is, and what becomes of delimiters and of empty pieces.
data Splitter a = Splitter
  { -- | A test for each element of a delimiter.
    delimiter :: [a -> Bool],
    placing :: Placing,
    condensed, blankFirst, blankInner, blankLast :: Bool
  }

data Placing = Dropped | Alone | WithNext | WithPrevious

-- | A list is cut into texts, with a delimiter between each two.
data Piece a = Text [a] | Delimiter [a]

split :: Splitter a -> [a] -> [[a]]
split splitter xs =
  map contents . trimFirst . trimLast . place (placing splitter) . squeeze $
    pieces (delimiter splitter) xs
  where
    squeeze (Delimiter d : rest)
      | condensed splitter = let (more, after) = run rest in Delimiter (d ++ more) : squeeze after
      | not (blankInner splitter), Text [] : next@(Delimiter _ : _) <- rest =
          Delimiter d : squeeze next
    squeeze (piece : rest) = piece : squeeze rest
    squeeze [] = []
    run (Text [] : Delimiter d : rest) = let (more, after) = run rest in (d ++ more, after)
    run rest = ([], rest)
    trimFirst ps | not (blankFirst splitter), Text [] : rest <- ps = rest
    trimFirst ps = ps
    trimLast ps = if blankLast splitter then ps else withoutBlankLast ps
    withoutBlankLast [Text []] = []
    withoutBlankLast (piece : rest) = piece : withoutBlankLast rest
    withoutBlankLast [] = []

contents :: Piece a -> [a]
contents (Text xs) = xs
contents (Delimiter xs) = xs

pieces :: [a -> Bool] -> [a] -> [Piece a]
pieces [] xs = Text [] : concat [[Delimiter [], Text [x]] | x <- xs]
pieces tests xs = Text text : later
  where
    (text, later) = scan xs
    scan [] = ([], [])
    scan here@(y : ys) = case match tests here of
      Just rest -> ([], Delimiter (zipWith const here tests) : pieces tests rest)
      Nothing -> let (more, after) = scan ys in (y : more, after)
    match [] rest = Just rest
    match (test : others) (y : ys) | test y = match others ys
    match _ _ = Nothing

place :: Placing -> [Piece a] -> [Piece a]
place Dropped ps = [piece | piece@(Text _) <- ps]
place WithNext (Delimiter d : Text xs : rest) = Text (d ++ xs) : place WithNext rest
place WithPrevious (Text xs : rest) = Text (xs ++ d) : place WithPrevious after
  where
    (d, after) = case rest of
      Delimiter found : others -> (found, others)
      _ -> ([], rest)
place how (piece : rest) = piece : place how rest
place _ [] = []

-- Splitters

defaultSplitter :: Splitter a
defaultSplitter = Splitter [const False] Alone False True True True

oneOf, onSublist, startsWith, startsWithOneOf, endsWith, endsWithOneOf :: Eq a => [a] -> Splitter a
oneOf xs = whenElt (`elem` xs)
onSublist xs = defaultSplitter {delimiter = map (==) xs}
startsWith xs = dropInitBlank (keepDelimsL (onSublist xs))
startsWithOneOf xs = dropInitBlank (keepDelimsL (oneOf xs))
endsWith xs = dropFinalBlank (keepDelimsR (onSublist xs))
endsWithOneOf xs = dropFinalBlank (keepDelimsR (oneOf xs))

whenElt :: (a -> Bool) -> Splitter a
whenElt test = defaultSplitter {delimiter = [test]}

dropDelims, keepDelimsL, keepDelimsR, condense :: Splitter a -> Splitter a
dropDelims splitter = splitter {placing = Dropped}
keepDelimsL splitter = splitter {placing = WithNext}
keepDelimsR splitter = splitter {placing = WithPrevious}
condense splitter = splitter {condensed = True}

dropInitBlank, dropFinalBlank, dropInnerBlanks, dropBlanks :: Splitter a -> Splitter a
dropInitBlank splitter = splitter {blankFirst = False}
dropFinalBlank splitter = splitter {blankLast = False}
dropInnerBlanks splitter = splitter {blankInner = False, condensed = False}
dropBlanks splitter = dropInitBlank (dropFinalBlank (condense splitter))

-- At delimiters

splitOn, sepBy, unintercalate, splitOneOf, sepByOneOf, endBy, endByOneOf ::
  Eq a => [a] -> [a] -> [[a]]
splitOn d xs = split (dropDelims (onSublist d)) xs
sepBy d xs = splitOn d xs
unintercalate d xs = splitOn d xs
splitOneOf ds xs = splitWhen (`elem` ds) xs
sepByOneOf ds xs = splitOneOf ds xs
endBy d xs = split (dropFinalBlank (dropDelims (onSublist d))) xs
endByOneOf ds xs = linesBy (`elem` ds) xs

splitWhen, wordsBy, linesBy :: (a -> Bool) -> [a] -> [[a]]
splitWhen test xs = split (dropDelims (whenElt test)) xs
wordsBy test xs = filter (not . null) (splitWhen test xs)
linesBy test xs = split (dropFinalBlank (dropDelims (whenElt test))) xs

-- By length

chunksOf, splitEvery, chunk :: Int -> [a] -> [[a]]
chunksOf _ [] = []
chunksOf n xs = take n xs : chunksOf n (drop n xs)
splitEvery n xs = chunksOf n xs
chunk n xs = chunksOf n xs

splitPlaces, splitPlacesBlanks :: Integral n => [n] -> [a] -> [[a]]
splitPlaces (n : ns) xs@(_ : _) =
  let (first, rest) = splitAt (fromIntegral n) xs in first : splitPlaces ns rest
splitPlaces _ _ = []
splitPlacesBlanks (n : ns) xs =
  let (first, rest) = splitAt (fromIntegral n) xs in first : splitPlacesBlanks ns rest
splitPlacesBlanks [] _ = []

chop :: ([a] -> (b, [a])) -> [a] -> [b]
chop _ [] = []
chop cut xs = let (first, rest) = cut xs in first : chop cut rest

-- | Windows of the first length, whose starts are the second length apart.
divvy :: Int -> Int -> [a] -> [[a]]
divvy n step xs = takeWhile ((== n) . length) (chop (\rest -> (take n rest, drop step rest)) xs)
