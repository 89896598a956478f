//! The Coq theories, embedded, and certificates that rest on them.
//!
//! A tower's module runs a program in Rust and states the outcome as a theorem about the source
//! semantics. Nothing here is trusted except that the statement is of the program that was given:
//! Coq computes the run again.
//!
//! This crate is internal to Lamella and promises no stable interface.

pub mod algol;
pub mod lambda;
pub mod name;
pub mod need;
pub mod normal;
pub mod pcf;
pub mod stack;
pub mod value;

mod certificate;
mod coq;
mod gallina;
mod theory;

pub use certificate::{Certificate, Refusal, Run, finish};
pub use coq::{Coq, CoqError};
pub use gallina::{Gallina, Head};
