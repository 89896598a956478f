{-# LANGUAGE CPP, UndecidableInstances #-}

-- | Output that is gathered in a monoid. A step runs only if its result or output is needed.
module Control.Monad.Trans.Writer.Lazy
#define LAZY ~
#include "common.h"
