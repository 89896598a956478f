//! The `lamella` command.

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

fn main() -> ExitCode {
    commands::dispatch(arguments::parse())
}
