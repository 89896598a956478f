Directives work between the marked lines.

> {-# LANGUAGE CPP #-}

#define ANSWER 42
#ifdef ANSWER

> main = print ANSWER

#endif
