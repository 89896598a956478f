//! The ways in which a run can end early.

use lamella_source::{Diagnostic, Span};
use lamella_stg::Fault;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", .0.message)]
    Rejected(Diagnostic),
    #[error("{0}")]
    Stuck(Box<Fault>, Span),
    #[error("the program ran out of fuel")]
    Fuel,
    #[error("the program ran out of memory")]
    Memory,
    /// From the program's [`Io`](crate::Io).
    #[error(transparent)]
    Io(std::io::Error),
    #[error("cannot set up the engine: {0}")]
    System(Box<str>),
}

pub(crate) trait Locate {
    fn at(self, span: Span) -> Error;
}

impl Locate for Fault {
    #[cold]
    fn at(self, span: Span) -> Error {
        Error::Stuck(Box::new(self), span)
    }
}

pub(crate) fn system(cause: impl ToString) -> Error {
    Error::System(cause.to_string().into())
}
