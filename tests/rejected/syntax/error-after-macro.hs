{-# LANGUAGE CPP #-}
#define LONG_NAME_OF_ONE 1
main = print (LONG_NAME_OF_ONE + missing)
