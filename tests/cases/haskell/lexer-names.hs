import qualified Data.List as L
import qualified Prelude as P
import Prelude

-- These are keywords only in an import.
as = 1; qualified = 2; hiding = 3; forall = 4; export = 5
x' = 6; x'' = 7; a'b = 8; _under = 9; lets = 10; iffy = 11

main = do
  print [as, qualified, hiding, forall, export, x', x'', a'b, _under, lets, iffy]
  print ((succ P.. pred) 1, 1 P.+ 2, [1, 2] L.\\ [2], 7 `P.div` 2)
  print ((Just . succ) 1, (succ.pred) 2, [False ..])
