{-# LANGUAGE CPP #-}

-- | A state that is passed from step to step. Every step runs, though it may leave thunks.
module Control.Monad.Trans.State.Strict
#define LAZY
#include "common.h"
