{-# LANGUAGE BinaryLiterals, ImportQualifiedPost, LambdaCase, MultiWayIf #-}
{-# LANGUAGE NamedFieldPuns, NumericUnderscores, TupleSections, UnicodeSyntax #-}
import Data.List qualified as L

data Point = Point {x, y ∷ Int} deriving Show

grade ∷ Int → String
grade n = if | n > 5 -> if | n > 8 -> "top"
                           | otherwise -> "high"
             | otherwise -> "the rest"

swap Point {x, y = old} = let y = x in Point {x = old, y}

main = do
  print (map (\case 0 -> 'z'; _ -> 'n') [0, 1], L.sort [1_000, 0b101, 0x_f_f])
  print (map (,'a',) [1] <*> [True], map grade [9, 8, 6], swap (Point 1 2))
