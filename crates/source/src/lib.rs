//! Source files, spans and diagnostics, shared by every front end.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod cursor;
mod diagnostic;
mod file;
mod nesting;

pub use cursor::{Comments, Cursor};
pub use diagnostic::{Diagnostic, Span, nearest};
pub use file::{MAX_SOURCE_BYTES, ReadError, Source, read};
pub use nesting::{MAX_NESTING, Nesting, deeper};
