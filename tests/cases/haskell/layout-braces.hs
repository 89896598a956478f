module Main (main) where {
import Data.List (sort);;
main = do { print (f 3)
; print xs ;;
    print (case xs of {
[] -> 0; (x : _) | x > 5 -> 1
| otherwise -> 2 }) }
;
 f n = let { a = n + 1
; b = let c = 2
          d = 3
      in c * d } in a * b; xs = sort [3, 1, 2]
}
