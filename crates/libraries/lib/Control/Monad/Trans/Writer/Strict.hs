{-# LANGUAGE CPP, UndecidableInstances #-}

-- | Output that is gathered in a monoid. Every step runs, though it may leave thunks.
module Control.Monad.Trans.Writer.Strict
#define LAZY
#include "common.h"
