//! From the syntax tree to the resolved tree: scope, fixity and dependency groups.

mod exports;
pub mod resolved;

pub use exports::{Entity, Exports, Namespace, Sort};
