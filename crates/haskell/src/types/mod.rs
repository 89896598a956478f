//! Kinds, classes and type inference.
