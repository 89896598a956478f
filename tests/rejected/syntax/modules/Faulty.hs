module Faulty where

value = sum [1, tow]
  where two = 2
