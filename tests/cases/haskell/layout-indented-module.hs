   module Main where
      import Data.Char

      main = putStrLn shout
        where
         shout = map toUpper
          word
      word = "indented"
