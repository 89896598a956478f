//! The language of Wand and Oliva, "Proving the Correctness of Storage Representations" (`.catch`):
//! integers, recursive procedures that return only integers, and `catch` and `throw`.

mod jumps;
mod lower;
mod parse;
mod syntax;

pub use lower::lower;
pub use parse::parse;
pub use syntax::{Binder, Node, NodeId, Operator, Program};
