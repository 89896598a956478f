-- mtl's State: random walks from a generator in the state, and trees that are labelled by it.
import Control.Monad.State.Strict
import System.Environment (getArgs)

data World = World {seed :: !Int, position :: !Int, returns :: !Int, nextLabel :: !Int}

random :: Int -> State World Int
random bound = do
  modify' (\world -> world {seed = seed world * 48271 `mod` 2147483647})
  gets ((`mod` bound) . seed)

walk :: State World ()
walk = do
  move <- random 3
  world <- get
  let there = position world + move - 1
  put $! world {position = there}
  when (there `mod` 16 == 0) $ modify' (\w -> w {returns = returns w + 1})

data Tree a = Leaf a | Fork (Tree a) (Tree a)

grow :: Int -> State World (Tree Int)
grow depth = do
  roll <- random 10
  if depth == 0 || roll == 0
    then Leaf <$> random 100
    else Fork <$> grow (depth - 1) <*> grow (depth - 1)

label :: Tree a -> State World (Tree (Int, a))
label (Leaf x) = state (\world -> (Leaf (nextLabel world, x), world {nextLabel = nextLabel world + 1}))
label (Fork left right) = Fork <$> label left <*> label right

weigh :: Tree (Int, Int) -> Int
weigh (Leaf (n, x)) = n * x `mod` 1009
weigh (Fork left right) = weigh left + weigh right

trial :: Int -> Int -> State World Int
trial total n = do
  replicateM_ 1000 walk
  rolls <- replicateM 100 (random n)
  tree <- grow 10 >>= label
  return $! total + weigh tree + maximum rolls

main :: IO ()
main = do
  [size] <- fmap (map read) getArgs
  let (total, world) = runState (foldM trial 0 [1 .. size]) (World 1 0 0 0)
  print (total, position world, returns world, nextLabel world)
