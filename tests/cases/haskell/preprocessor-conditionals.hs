{-# LANGUAGE CPP #-}
#define LEVEL 3
#define EMPTY

main = do
#if LEVEL > 2 && defined(EMPTY) && !defined MISSING
  putStrLn "first"
#  ifdef MISSING
  this is "not Haskell
#    if 1 / 0
#    endif
#  else
  putStrLn "nested"
#  endif
#elif 1
  putStrLn "second"
#else
#error not reached
#endif /* a comment of C's */
#undef LEVEL
#if LEVEL || (1 + 2 * 3 != 7) || 0x10 >> 4 != 1
  putStrLn "wrong"
#elif __GLASGOW_HASKELL__ >= 800 && MIN_VERSION_base(4,9,0)
  putStrLn "recent"
#endif
