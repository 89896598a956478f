{-# LANGUAGE CPP #-}

-- | A state that is passed from step to step. A step runs only if its result or state is needed.
module Control.Monad.Trans.State.Lazy
#define LAZY ~
#include "common.h"
