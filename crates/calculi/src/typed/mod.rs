//! PCF (`.pcf`) and Idealized Algol (`.ia`): one grammar, one core and one type system.

mod infer;
mod lower;
mod parse;
mod print;
mod syntax;
mod types;

pub use lower::lower;
pub use parse::{MAX_DIGITS, MAX_NODES, parse};
pub use print::{print, show, show_integer};
pub use syntax::{Binder, Constant, Language, Node, NodeId, Operator, Program};
pub use types::{Type, TypeId};
