//! Runs Haskell, the lambda calculus and other functional languages from Rust: as native code, or
//! a step at a time on the abstract machines that define them.
//!
//! A [`Program`] is loaded once from text. Each [`Run`] of it has its own input, output and limits:
//!
//! ```
//! use lamella::{Error, Language, Program};
//!
//! let text = "main = interact (show . sum . map read . words)";
//! let program = Program::load(Language::Haskell, text)?;
//!
//! let mut output = Vec::new();
//! program.run().input(&b"1 2 39"[..]).output(&mut output).native()?;
//! assert_eq!(output, b"42");
//!
//! let endless = std::io::repeat(b' ');
//! let outcome = program.run().input(endless).fuel(100_000).native();
//! assert!(matches!(outcome, Err(Error::OutOfFuel)));
//! # Ok::<(), Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Load with several modules, a strategy or a format | [`Source`] |
//! | Grant arguments, variables or files | [`Run`] |
//! | Step an abstract machine | [`Run::step`] |
//! | Compile a language of your own | [`stg`] |
//!
//! A program has only what its run grants: by default no input, output, arguments, environment or
//! files. It cannot end the process. Runs on several threads share nothing that changes, and one
//! that has returned has freed its heap, its stack and its native code.

#![warn(missing_docs)]

mod api;
mod arguments;
mod commands;
mod failure;
mod interrupt;
mod job;
mod native;
#[cfg(test)]
mod properties;
mod readback;
mod specification;
pub mod stg;
mod streams;
mod system;

use std::process::ExitCode;

pub use api::{
    Diagnostic, Error, Format, Language, Position, Program, Run, Source, Step, Strategy, Usage,
};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;

/// The `lamella` command. It is here for the binary alone, and is no part of the interface.
#[doc(hidden)]
pub fn command() -> ExitCode {
    commands::dispatch(arguments::parse())
}
