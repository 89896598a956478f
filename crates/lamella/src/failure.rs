//! How a command fails: its message and its exit status.

use lamella_calculi::lambda::PrintError;
use lamella_engine::Error;
use lamella_source::Diagnostic;

#[derive(Debug)]
pub enum Failure {
    /// The program failed or got stuck.
    Stuck(Diagnostic),
    /// Bad usage, or rejected source.
    Rejected(Diagnostic),
    Limit(Limit, Diagnostic),
    Disagreement(Diagnostic),
    /// The program chose this status, and has said all that it has to say.
    Exit(u8),
    /// The input or output ended the run, and knows why.
    Interrupted,
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Fuel,
    Memory,
    Other,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn usage(message: impl ToString, help: impl ToString) -> Failure {
        Failure::Rejected(Diagnostic::new(message).help(help))
    }

    /// The exit status, and what to say.
    pub fn report(self) -> (u8, Option<Diagnostic>) {
        match self {
            Failure::Interrupted => (0, None),
            Failure::Exit(status) => (status, None),
            Failure::Stuck(diagnostic) => (1, Some(diagnostic)),
            Failure::Rejected(diagnostic) => (2, Some(diagnostic)),
            Failure::Limit(_, diagnostic) => (3, Some(diagnostic)),
            Failure::Disagreement(diagnostic) => (4, Some(diagnostic)),
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Rejected(diagnostic)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let diagnostic = Diagnostic::new(&error);
        match error {
            Error::Rejected(diagnostic) => Failure::Rejected(diagnostic),
            Error::Stuck(_, span) => Failure::Stuck(Diagnostic { span, ..diagnostic }),
            Error::Fuel => Failure::Limit(
                Limit::Fuel,
                diagnostic.help("it may loop, or need a higher `--fuel`"),
            ),
            Error::Memory => Failure::Limit(
                Limit::Memory,
                diagnostic.help("it may recurse without end, or need a higher `--max-memory`"),
            ),
            Error::System(_) => Failure::Limit(Limit::Other, diagnostic),
            Error::Io(_) => Failure::Interrupted,
        }
    }
}

impl From<PrintError> for Failure {
    fn from(error: PrintError) -> Failure {
        match error {
            PrintError::Io(_) => Failure::Interrupted,
            _ => Failure::Stuck(Diagnostic::new(error)),
        }
    }
}

/// Every writer here is a `World`, which keeps the real error.
impl From<std::io::Error> for Failure {
    fn from(_: std::io::Error) -> Failure {
        Failure::Interrupted
    }
}
