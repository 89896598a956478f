import Prelude hiding (Maybe)
import qualified Prelude

data Maybe a = None | Some a

first :: Maybe Char
first = lookup 1 (zip [1 ..] "abc")

main = return ()
