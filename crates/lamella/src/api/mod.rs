//! The public interface. It is promised for ever, so it shows no type of an internal crate, and
//! each of its enums and structs may grow.

mod channels;
mod error;
mod program;
mod run;
mod step;

pub use self::error::{Diagnostic, Error, Position};
pub use self::program::{Format, Language, Program, Source, Strategy};
pub use self::run::{Run, Usage};
pub use self::step::Step;
