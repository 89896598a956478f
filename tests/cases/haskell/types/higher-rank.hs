{-# LANGUAGE RankNTypes #-}
newtype Church = Church { count :: forall a. (a -> a) -> a -> a }
type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s

both :: (forall a. Show a => a -> String) -> String
both render = render 'x' ++ render [True]

successor :: Church -> Church
successor (Church n) = Church (\s z -> s (n s z))

first :: Lens (a, b) a
first f (a, b) = fmap (\a' -> (a', b)) (f a)

twoWays :: Lens s Int -> s -> ([s], Maybe s)
twoWays lens s = (lens (\n -> [n, n + 1]) s, lens (const Nothing) s)

later :: Int -> forall a. Show a => a -> String
later n x = concat (replicate n (show x))

main = do
  putStrLn (both $ reverse . show)
  let two = successor (successor (Church (\_ z -> z)))
  print (count two (+ 1) 0, count two ('a' :) "", count two { count = id } not True)
  print (twoWays first (1, "b"))
  putStrLn (later 2 ())
