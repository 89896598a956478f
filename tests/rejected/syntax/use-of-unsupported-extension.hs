{-# LANGUAGE DataKinds, LambdaCase #-}
import Data.Proxy

main = print (Proxy :: Proxy 3)
