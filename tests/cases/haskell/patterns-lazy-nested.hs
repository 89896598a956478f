main :: IO ()
main = do
  let f ~(a, whole@(~(Just b, ~[c])), ~(d, _)) = (a, b, c, d, fst whole)
      (x, ~(y, ~(z : _))) = (1 :: Int, (x + 1, [y + 1]))
  print (f ('a', (Just 'b', "c"), ('d', ())), z)
  print (case f ('a', undefined, undefined) of (a, _, _, _, _) -> a)
  print (case f ('a', (Just 'b', ""), undefined) of (_, b, _, _, _) -> b)
