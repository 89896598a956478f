//! Call by need.
