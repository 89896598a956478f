{-# LANGUAGE KindSignatures #-}
import Data.Kind (Type)

data Metre :: Type
data Per (a :: Type) :: Type -> Type
data Tagged :: (* -> *) -> *

newtype Amount (unit :: Type) = Amount Double deriving Show

main :: IO ()
main = print (Amount 2 :: Amount (Per Metre (Tagged Maybe)))
