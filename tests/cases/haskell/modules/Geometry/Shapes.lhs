A module with no export list exports all that it defines.

> module Geometry.Shapes where

> data Shape = Circle {radius :: Int} | Square {side :: Int} deriving Show

> area :: Shape -> Int
> area (Circle r) = 3 * r * r
> area (Square s) = s * s
