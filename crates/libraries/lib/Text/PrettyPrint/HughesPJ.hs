-- | Documents that are laid out to fit a page.
module Text.PrettyPrint.HughesPJ
  ( Doc, TextDetails (..), Style (..), Mode (..), (<>),
    empty, char, text, ptext, sizedText, zeroWidthText, int, integer, float, double, rational,
    semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace,
    parens, brackets, braces, quotes, doubleQuotes,
    maybeParens, maybeBrackets, maybeBraces, maybeQuotes, maybeDoubleQuotes,
    (<+>), ($$), ($+$), hcat, hsep, vcat, sep, cat, fsep, fcat, nest, hang, punctuate, isEmpty,
    render, renderStyle, style, fullRender,
  )
where

import Data.String (IsString (..))
import Lamella.Layouts
import Prelude hiding ((<>))
import qualified Prelude

infixl 6 <>, <+>
infixl 5 $$, $+$

-- | Compositions are kept until they can be grouped to the right, where they take linear time.
data Doc = Laid Layouts | Beside Doc Bool Doc | Above Doc Bool Doc

instance Semigroup Doc where
  (<>) = (<>)

instance Monoid Doc where
  mempty = empty

instance IsString Doc where
  fromString = text

instance Show Doc where
  showsPrec _ doc rest = render doc ++ rest

instance Eq Doc where
  a == b = render a == render b

layouts :: Doc -> Layouts
layouts doc = case doc of
  Laid it -> it
  Beside left spaced right -> row left spaced (layouts right)
  Above top apart bottom -> column top apart (layouts bottom)
  where
    row (Beside a inner b) spaced rest | inner == spaced = row a inner (row b spaced rest)
    row left spaced rest = beside spaced (layouts left) rest
    column (Above a inner b) apart rest = column a inner (column b apart rest)
    column top apart rest = above apart 0 (layouts top) rest

empty :: Doc
empty = Laid End

isEmpty :: Doc -> Bool
isEmpty (Laid End) = True
isEmpty _ = False

char :: Char -> Doc
char c = Laid (Piece (Chr c) 1 End)

text, ptext, zeroWidthText :: String -> Doc
text string = sizedText (length string) string
ptext string = Laid (Piece (PStr string) (length string) End)
zeroWidthText = sizedText 0

sizedText :: Int -> String -> Doc
sizedText width string = Laid (Piece (Str string) width End)

int :: Int -> Doc
int = text . show

integer :: Integer -> Doc
integer = text . show

float :: Float -> Doc
float = text . show

double :: Double -> Doc
double = text . show

rational :: Rational -> Doc
rational = text . show

semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace :: Doc
[semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace] =
  map char ";,: =()[]{}"

between :: Char -> Char -> Doc -> Doc
between open close doc = char open <> doc <> char close

parens, brackets, braces, quotes, doubleQuotes :: Doc -> Doc
parens = between '(' ')'
brackets = between '[' ']'
braces = between '{' '}'
quotes = between '\'' '\''
doubleQuotes = between '"' '"'

maybeParens, maybeBrackets, maybeBraces, maybeQuotes, maybeDoubleQuotes :: Bool -> Doc -> Doc
maybeParens wanted = if wanted then parens else id
maybeBrackets wanted = if wanted then brackets else id
maybeBraces wanted = if wanted then braces else id
maybeQuotes wanted = if wanted then quotes else id
maybeDoubleQuotes wanted = if wanted then doubleQuotes else id

joined :: (Doc -> Bool -> Doc -> Doc) -> Bool -> Doc -> Doc -> Doc
joined join gap a b
  | isEmpty a = b
  | isEmpty b = a
  | otherwise = join a gap b

(<>), (<+>), ($$), ($+$) :: Doc -> Doc -> Doc
(<>) = joined Beside False
(<+>) = joined Beside True
($$) = joined Above False
($+$) = joined Above True

hcat, hsep, vcat, sep, cat, fsep, fcat :: [Doc] -> Doc
hcat = series (`Beside` False)
hsep = series (`Beside` True)
vcat = series (`Above` False)
sep = Laid . separated True . map layouts
cat = Laid . separated False . map layouts
fsep = Laid . filled True . map layouts
fcat = Laid . filled False . map layouts

-- | Looks only one document ahead, so the list may be endless.
series :: (Doc -> Doc -> Doc) -> [Doc] -> Doc
series join docs = case filter (not . isEmpty) docs of
  [] -> empty
  visible -> foldr1 join visible

nest :: Int -> Doc -> Doc
nest k doc = Laid (indent k (layouts doc))

hang :: Doc -> Int -> Doc -> Doc
hang header k body = sep [header, nest k body]

punctuate :: Doc -> [Doc] -> [Doc]
punctuate mark (doc : rest@(_ : _)) = (doc <> mark) : punctuate mark rest
punctuate _ docs = docs

data Mode = PageMode | ZigZagMode | LeftMode | OneLineMode deriving (Eq, Show)

data Style = Style {mode :: Mode, lineLength :: Int, ribbonsPerLine :: Float} deriving (Eq, Show)

style :: Style
style = Style PageMode 100 1.5

render :: Doc -> String
render = renderStyle style

renderStyle :: Style -> Doc -> String
renderStyle (Style how page ribbons) = fullRender how page ribbons txtPrinter ""

txtPrinter :: TextDetails -> String -> String
txtPrinter (Chr c) rest = c : rest
txtPrinter (Str string) rest = string ++ rest
txtPrinter (PStr string) rest = string ++ rest

fullRender :: Mode -> Int -> Float -> (TextDetails -> a -> a) -> a -> Doc -> a
fullRender how page ribbons put end doc = foldr put end $ case how of
  OneLineMode -> unindented ' ' (const False) (layouts doc)
  LeftMode -> unindented '\n' exists (layouts doc)
  PageMode -> indented (\k -> ([], k)) (best page ribbon (layouts doc))
  ZigZagMode -> indented zigZag (best maxBound ribbon (layouts doc))
  where
    ribbon = round (fromIntegral page / ribbons)
    shift = (page - ribbon) `quot` 2
    rule c = [Chr '\n', Str (replicate shift c), Chr '\n']
    zigZag k
      | k >= page - ribbon = (rule '/', k - shift)
      | k < 0 = (rule '\\', k + shift)
      | otherwise = ([], k)

-- | The pieces of the layout that has the long side of each choice that @takes@ it.
unindented :: Char -> (Layouts -> Bool) -> Layouts -> [TextDetails]
unindented newline takes = go
  where
    go (Line rest) = Chr newline : go rest
    go (Piece piece _ rest) = piece : go rest
    go (Indent _ rest) = go rest
    go (Choice long short) = go (if takes long then long else short)
    go _ = []

-- | The pieces of one layout. @move@ may put something before a line, and change its margin.
indented :: (Int -> ([TextDetails], Int)) -> Layouts -> [TextDetails]
indented move = start 0
  where
    start k (Indent more rest) = start (k + more) rest
    start k line@Piece {} | (before, margin) <- move k =
      before ++ Str (replicate margin ' ') : within margin line
    start k line = within k line
    within k (Line rest) = Chr '\n' : start k rest
    within k (Piece piece width rest) = piece : (within $! k + width) rest
    within k (Indent _ rest) = within k rest
    within _ _ = []
