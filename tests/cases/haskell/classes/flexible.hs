{-# LANGUAGE FlexibleContexts, FlexibleInstances, InstanceSigs, KindSignatures, ScopedTypeVariables #-}
-- Instances for synonyms and nested types, the most specific of several, and givens before instances.
class Pretty a where pretty :: a -> String

instance {-# OVERLAPPING #-} Pretty String where pretty = id
instance Pretty a => Pretty [a] where pretty = unwords . map pretty
instance Pretty (Maybe Int) where pretty = maybe "none" show
instance Pretty (Maybe Bool) where pretty = maybe "?" (\b -> if b then "yes" else "no")
instance Pretty a => Pretty (a, a) where
  pretty :: (a, a) -> String
  pretty (x, y) = one x ++ "&" ++ one y
    where
      one :: a -> String
      one = pretty

newtype Box a = Box a

-- Nothing but its signature gives `f` a higher kind.
data Tag (f :: * -> *) = Tag deriving Show

instance Functor Box where
  fmap :: forall a b. (a -> b) -> Box a -> Box b
  fmap f (Box x) = Box (f x :: b)

twice :: Pretty [a] => a -> String
twice x = pretty [x, x]

wrapped x = pretty (Just x)

main :: IO ()
main = do
  mapM_ putStrLn [pretty ["a", "bc"], twice 'x', twice (Just True), pretty ("l", "r")]
  putStrLn (wrapped False ++ wrapped (length "abc"))
  case fmap succ (Box 'a') of Box c -> print c
  print (Tag :: Tag Maybe)
