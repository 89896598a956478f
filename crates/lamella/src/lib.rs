//! Runs functional programs as native code, and on the abstract machines that define them.

mod arguments;
mod commands;
mod failure;
mod job;
mod native;
#[cfg(test)]
mod properties;
mod readback;
mod specification;
mod streams;
mod system;

use std::process::ExitCode;

/// The `lamella` command. It is here for the binary alone, and is no part of the interface.
#[doc(hidden)]
pub fn command() -> ExitCode {
    commands::dispatch(arguments::parse())
}
