{-# LANGUAGE BlockArguments, NumDecimals #-}
import Control.Monad

main :: IO ()
main = forM_ [1e3, 2.5e1, 7] \n ->
  when (even n) do
    print
      if n > 10 then n else 0
