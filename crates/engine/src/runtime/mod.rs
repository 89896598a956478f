//! The running machine, and everything that native code asks Rust to do.

mod apply;
mod arrays;
pub mod calls;
mod integers;
mod interpret;
mod machine;
mod primitives;
mod switch;

pub use machine::{Machine, Stop};
