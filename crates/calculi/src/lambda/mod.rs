//! The untyped lambda calculus, as text (`.lam`) and as Binary Lambda Calculus (`.blc`, `.blc8`).

mod binary;
mod excerpt;
mod lower;
mod parse;
mod print;
mod term;
mod types;
mod weak;

pub use binary::{decode_bits, decode_bytes};
pub use excerpt::Scopes;
pub use lower::{Io, Origins, lower, lower_filter, lower_weak};
pub use parse::{Definition, parse, parse_definitions};
pub use print::{Format, PrintError, Printer, print};
pub use term::{Binder, MAX_NODES, Node, NodeId, Term};
pub use types::simple_type;
pub use weak::{Shape, read_back};
