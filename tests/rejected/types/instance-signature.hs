{-# LANGUAGE InstanceSigs #-}
data T = T
instance Show T where
  show :: T -> Int
  show _ = 1
main = print T
