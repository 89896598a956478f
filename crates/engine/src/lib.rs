//! The engine: runs STG as native code, on the native stack, over a generational moving heap.
//!
//! - `memory` has the layout of objects and frames, and the collector.
//! - `runtime` has the machine, and an interpreter that is both the first tier and every slow path.
//! - `native` compiles a closure's code with Cranelift once it has been entered often enough.
//!
//! The invariant under all the `unsafe` here: the program has passed `lamella_stg::check`, so raw
//! values and tagged words never mix, and every word that the collector can reach is a small
//! integer or points at an object that its tag describes.
//!
//! This crate is internal to Lamella and promises no stable interface.

#![allow(unsafe_code)]

#[cfg(not(all(unix, any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("the engine runs on Unix, on x86-64 and AArch64");

mod engine;
mod error;
mod image;
mod memory;
mod native;
mod runtime;

pub use engine::{Engine, Io, Options, Statistics, Value, View};
pub use error::Error;
pub use memory::{peak_memory, physical_memory};
