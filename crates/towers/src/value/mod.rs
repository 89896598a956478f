//! Call by value.
