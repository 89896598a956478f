//! From the text of a module to its syntax tree.

pub mod ast;
