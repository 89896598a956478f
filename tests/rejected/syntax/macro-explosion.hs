{-# LANGUAGE CPP #-}
#define A(x) x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x
main = A(A(A(A(A(A(A(A(a_rather_long_name_that_is_copied_very_many_times))))))))
