//! The small source languages: their syntax, and their lowering to STG.
//!
//! This crate is internal to Lamella and promises no stable interface.

pub mod catch;
pub mod lambda;
pub mod typed;

/// When the argument of a function is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Before the call.
    Value,
    /// At each use.
    Name,
    /// At the first use.
    Need,
}
