{-# LANGUAGE CPP #-}

-- | "Data.Map.Lazy" for keys that are 'Int's. Everything that is defined here is public.
module Data.IntMap.Lazy (module Data.IntMap.Lazy, module Lamella.IntMap) where

import qualified Data.Map.Lazy as Map
#include "common.h"
