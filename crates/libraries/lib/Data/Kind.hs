-- | The name of the kind @*@. In a kind, the parser knows it by itself.
module Data.Kind (Type) where

data Type
