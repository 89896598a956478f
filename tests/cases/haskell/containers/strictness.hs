-- Values are evaluated only by a strict operation that stores them.
import qualified Data.Map as Lazy
import qualified Data.Map.Strict as Strict
import qualified Data.Sequence as Seq

main :: IO ()
main = do
  let lazy = Lazy.insertWith undefined 1 undefined (Lazy.fromList [(1, undefined), (2, undefined)])
  print (Lazy.keys (Lazy.unionWith undefined (Lazy.map undefined lazy) (Lazy.adjust undefined 2 lazy)))
  print (Strict.keys (Strict.unionWith undefined lazy (Strict.singleton 3 'a')))
  print (Strict.insertWith (\_ old -> old) 1 undefined (Strict.singleton 1 'a'))
  print (length (Seq.adjust undefined 3 (fmap undefined (Seq.replicate 9 undefined))))
  let fibonacci = Lazy.fromList [(i, if i < 2 then i else fibonacci Lazy.! (i - 1) + fibonacci Lazy.! (i - 2)) | i <- [0 .. 40]]
  print (fibonacci Lazy.! 40)
  print (Seq.index (Seq.replicate (2 ^ 20) 'x') 54321)
