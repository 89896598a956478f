-- | The sets of layouts behind a document, after Hughes, "The Design of a Pretty-printing Library".
--
-- All layouts of a set flatten to one text. Each first line on the left of a choice is longer than
-- any on its right, so the best is found by looking one line ahead.
module Lamella.Layouts where

data TextDetails = Chr !Char | Str String | PStr String deriving (Eq, Show)

data Layouts
  = End
  | Line Layouts
  | -- | With its width. Later lines are indented from the end of the piece.
    Piece TextDetails !Int Layouts
  | -- | It has no effect in the middle of a line.
    Indent !Int Layouts
  | Choice Layouts Layouts
  | None

indent :: Int -> Layouts -> Layouts
indent k layouts = case layouts of
  Indent more rest -> indent (k + more) rest
  None -> None
  End -> End
  _ -> if k == 0 then layouts else Indent k layouts

-- | Puts the second after the last line of the first, with a space between them if asked.
beside :: Bool -> Layouts -> Layouts -> Layouts
beside spaced first second = go first
  where
    go layouts = case layouts of
      End -> second
      Line rest -> Line (go rest)
      Piece piece width rest -> Piece piece width (afterText rest)
      Indent k rest -> Indent k (go rest)
      Choice long short -> Choice (go long) (go short)
      None -> None
    afterText End = continuing spaced second
    afterText rest = go rest

-- | Layouts as they go on with a line that has text.
continuing :: Bool -> Layouts -> Layouts
continuing spaced layouts = case layouts of
  End -> End
  Indent _ rest -> continuing spaced rest
  _ -> if spaced then Piece (Chr ' ') 1 layouts else layouts

-- | Puts the second under the first, indented by @k@. Unless they are to stay apart, it starts on
-- the last line of the first if that leaves room.
above :: Bool -> Int -> Layouts -> Layouts -> Layouts
above apart start first second = go start first
  where
    go k layouts = case layouts of
      End -> indent k second
      Line rest -> Line (go k rest)
      Piece piece width rest -> Piece piece width (afterText (k - width) rest)
      Indent more rest -> Indent more (go (k - more) rest)
      Choice long short -> Choice (go k long) (go k short)
      None -> None
    afterText k End = below apart k second
    afterText k rest = go k rest

-- | Layouts as they follow a line that has text, starting @k@ columns after its end.
below :: Bool -> Int -> Layouts -> Layouts
below apart k layouts = case layouts of
  End -> End
  Indent more rest -> below apart (k + more) rest
  _ | k > 0 && not apart -> Piece (Str (replicate k ' ')) k layouts
  _ -> Line (indent k layouts)

-- | Those of one line.
flat :: Layouts -> Layouts
flat layouts = case layouts of
  Line _ -> None
  Piece piece width rest -> Piece piece width (flat rest)
  Indent k rest -> Indent k (flat rest)
  Choice long _ -> flat long
  _ -> layouts

-- | The first of a list of items, and then the others: as @alone@ if it is empty, as @sameLine@ if
-- it takes one line and they fit there, and otherwise as @nextLine@.
leading :: Layouts -> (Int -> Layouts) -> Layouts -> Int -> Layouts -> Layouts
leading alone sameLine nextLine = go
  where
    go k layouts = case layouts of
      End -> indent k alone
      Line rest -> Line (above False k rest nextLine)
      Piece piece width rest -> Piece piece width (afterText (k - width) rest)
      Indent more rest -> Indent more (go (k - more) rest)
      Choice long short -> Choice (go k long) (above False k short nextLine)
      None -> None
    afterText k layouts = case layouts of
      Indent _ rest -> afterText k rest
      End | End <- sameLine k -> End
      End -> Choice (sameLine k) (below False k nextLine)
      _ -> go k layouts

-- | All on one line, or each under the one before.
separated :: Bool -> [Layouts] -> Layouts
separated _ [] = End
separated spaced (first : others) = leading (separated spaced others) (const row) column 0 first
  where
    row = flat (continuing spaced (foldr (beside spaced) End others))
    column = foldr (above False 0) End others

-- | As many on each line as fit.
filled :: Bool -> [Layouts] -> Layouts
filled _ [] = End
filled spaced (first : others) = from others 0 first
  where
    from items = leading (filled spaced items) (onLine items) (filled spaced items)
    onLine [] _ = End
    onLine (End : items) k = onLine items k
    onLine (item : items) k =
      continuing spaced (from items (k - fromEnum spaced) (continuing False (flat item)))

-- | The layout to use, given the widths of the page and of the text on one line.
best :: Int -> Int -> Layouts -> Layouts
best page ribbon = go page Nothing
  where
    -- @used@ is the width of the text on this line, if it has any.
    go width used layouts = case layouts of
      Line rest -> Line (go (width - sum used) Nothing rest)
      Piece piece size rest -> Piece piece size (go width (Just $! sum used + size) rest)
      Indent k rest | null used -> Indent k (go (width - k) used rest)
      Indent _ rest -> go width used rest
      Choice long short
        | chosen <- go width used long, fits (min width ribbon - sum used) chosen -> chosen
        | otherwise -> go width used short
      _ -> layouts

fits :: Int -> Layouts -> Bool
fits room layouts =
  room >= 0 && case layouts of
    Piece _ width rest -> fits (room - width) rest
    Indent _ rest -> fits room rest
    None -> False
    _ -> True

-- | Whether the first line can be laid out at all.
exists :: Layouts -> Bool
exists layouts = case layouts of
  Piece _ _ rest -> exists rest
  Indent _ rest -> exists rest
  None -> False
  _ -> True
