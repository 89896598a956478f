//! Call by name for the pure calculus.
