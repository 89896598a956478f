//! The Haskell libraries, whose source is in `lib`.
//!
//! This crate is internal to Lamella and promises no stable interface.
