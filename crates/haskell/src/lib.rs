//! The Haskell front end, from text to STG, with a module for each phase.
//!
//! This crate is internal to Lamella and promises no stable interface.

pub mod core;
pub mod derive;
pub mod driver;
pub mod extension;
pub mod graph;
pub mod lower;
pub mod name;
pub mod node;
pub mod prompt;
pub mod rename;
pub mod syntax;
pub mod types;

mod compile;
mod symbols;
mod table;

pub use compile::{Read, compile, compile_libraries, compile_with, library_exports};
