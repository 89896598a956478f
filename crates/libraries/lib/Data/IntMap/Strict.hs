{-# LANGUAGE CPP #-}

-- | "Data.Map.Strict" for keys that are 'Int's. Everything that is defined here is public.
module Data.IntMap.Strict (module Data.IntMap.Strict, module Lamella.IntMap) where

import qualified Data.Map.Strict as Map
#include "common.h"
