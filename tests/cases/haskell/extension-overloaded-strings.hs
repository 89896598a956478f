{-# LANGUAGE OverloadedStrings #-}
import Data.String

data Term = Variable String | Term :+ Term deriving (Eq, Show)

instance IsString Term where
  fromString = Variable

isZero :: Term -> Bool
isZero "zero" = True
isZero _ = False

main :: IO ()
main = do
  print ("x" :+ "y", map isZero ["zero", "one"], length ("ab" ++ "c"))
  print "defaulted"
