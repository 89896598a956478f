//! The STG language, to which every front end lowers: syntax, parser, printer and checker.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod arithmetic;
mod captures;
mod check;
mod fault;
mod parse;
mod primitive;
mod print;
mod program;
mod rename;
mod resolve;
mod syntax;

pub use arithmetic::{byte_at, wrap};
pub use captures::Captures;
pub use check::check;
pub use dashu_int::IBig;
pub use fault::Fault;
pub use parse::parse;
pub use primitive::Primitive;
pub use print::print;
pub use program::Program;
pub use rename::Renaming;
pub use syntax::*;
