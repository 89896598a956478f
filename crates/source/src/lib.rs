//! Source files, spans and diagnostics, shared by every front end.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod cursor;
mod diagnostic;
mod file;
mod map;
mod nesting;

pub use cursor::{Comments, Cursor, describe};
pub use diagnostic::{Diagnostic, Span, is_slip, nearest};
pub use file::{MAX_SOURCE_BYTES, ReadError, Source, read};
pub use map::{Position, SourceMap};
pub use nesting::{MAX_NESTING, Nesting, deeper};
