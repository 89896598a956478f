//! The Haskell libraries, whose source is in `lib`.
//!
//! This crate is internal to Lamella and promises no stable interface.

/// The libraries as `lamella_haskell::compile` takes them.
pub static COMPILED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libraries.bin"));
